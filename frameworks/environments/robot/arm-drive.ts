import { ARM_JOINTS, between, HOME, travel, withinLimits, type Joints } from './arm.js';
import { TICK, type RobotPhysics } from './robot-physics.js';
import { strikesTable } from './route-planner.js';

/** Radians a second, for the joint that has farthest to go. The others arrive with it. */
const JOINT_SPEED = 1.3;
/** Newtons at which the arm stops pressing. */
const MAX_FORCE = 150;
/** Seconds that objects must keep still to have settled, and the most that they are given. */
const STILL_FOR = 0.2;
const MAX_SETTLING = 10;

/** Turns the joints towards targets at a limited speed, and stops the arm if it is blocked. */
export class ArmDrive {
  /** Where the arm's joints are, and where the fingers' have been told to be. */
  joints: Joints = HOME;
  private readonly physics: RobotPhysics;
  /** The greatest on any part, in the last tick. */
  private force: number = 0;

  constructor(physics: RobotPhysics) {
    this.physics = physics;
    this.goHome();
  }

  /** At once. */
  goHome(): void {
    this.joints = HOME;
    this.physics.placeRobot(HOME);
    this.physics.tick(HOME);
  }

  /**
   * Returns false if the table, or too great a force, stopped the arm.
   * @param seconds how long to run. Default: until the arm arrives.
   */
  drive(targets: Joints, seconds?: number, speed: number = JOINT_SPEED): boolean {
    const [from, to] = [this.joints, withinLimits(targets)];
    const needed = Math.max(1, Math.ceil(travel(from, to) / (speed * TICK)));
    const ticks = seconds === undefined ? needed : Math.round(seconds / TICK);
    let free = true;
    for (let tick = 1; tick <= ticks && (free || seconds !== undefined); tick++) {
      const next = between(from, to, tick / needed);
      if (free) free = this.advance(next);
      else this.hold(next);
    }
    return free;
  }

  /** Waits for the objects to come to rest. */
  settle(): void {
    let still = 0;
    for (let time = 0; time < MAX_SETTLING && still < STILL_FOR; time += TICK) {
      this.physics.tick(this.joints);
      still = this.physics.isAtRest() ? still + TICK : 0;
    }
    this.physics.restObjects();
  }

  private advance(next: Joints): boolean {
    if (!strikesTable(next)) {
      const before = this.force;
      this.physics.tick(next);
      this.force = this.physics.greatestForce();
      // A move that eases the force is allowed, or a pressed arm could never leave.
      if (this.force <= Math.max(MAX_FORCE, before)) {
        this.joints = next;
        return true;
      }
    }
    this.hold(next);
    return false;
  }

  /** The arm keeps to its last allowed posture, while the fingers carry on. */
  private hold(next: Joints): void {
    this.joints = [...this.joints.slice(0, ARM_JOINTS), ...next.slice(ARM_JOINTS)];
    this.physics.tick(this.joints);
    this.force = this.physics.greatestForce();
  }
}
