import { compose, invert, transformPoint, type Pose } from '../../geometry/pose.js';
import { range } from '../../geometry/scalar.js';
import { boundsOf, type Bounds, type Vec3 } from '../../geometry/vector.js';
import {
  ARM_JOINTS,
  between,
  CAMERA_MOUNT,
  FINGER_LINK,
  fingerPoses,
  linkPoses,
  LINKS,
  PALM,
  travel,
  type Joints,
} from './arm.js';
import { inverseKinematics } from './inverse-kinematics.js';

/** Metres that a route keeps from the table and from what stands on it. */
const CLEARANCE = 0.012;
/** Radians between the postures of a route that are checked. */
const CHECK_EVERY = 0.03;
/** Radians by which the shoulder may draw back on the way, to pass over things. */
const LIFTS = [0, 0.3, 0.7];
const MAX_POSTURES_TRIED = 4;
/** The base and the first link stand on the table, and never move from their place. */
const FIRST_MOVING_LINK = 2;

type Ball = readonly [centre: Vec3, radius: number];

/** Balls that cover a box, which starts at its pose and runs along +Y. */
function ballsIn(
  pose: Pose,
  [width, length, depth]: Vec3,
  across: number,
  lengthwise: number,
): Ball[] {
  const radius = Math.hypot(width / across, length / lengthwise, depth) / 2;
  return range(across * lengthwise).map((at): Ball => {
    const x = width * (((at % across) + 0.5) / across - 0.5);
    const y = (length * (Math.floor(at / across) + 0.5)) / lengthwise;
    return [transformPoint(pose, [x, y, 0]), radius];
  });
}

/** Balls along the moving links, and in the palm. */
function armBalls(poses: readonly Pose[]): Ball[] {
  const balls = ballsIn(poses[ARM_JOINTS], PALM, 2, 2);
  for (let link = FIRST_MOVING_LINK; link < ARM_JOINTS; link++) {
    const { length, radius } = LINKS[link];
    for (let step = 0; step <= 4; step++)
      balls.push([transformPoint(poses[link], [0, (length * step) / 4, 0]), radius]);
  }
  return balls;
}

/** Whether the links or the palm would be lower than the table's top. The fingers give way. */
export function strikesTable(joints: Joints): boolean {
  return armBalls(linkPoses(joints)).some(([centre, radius]) => centre[1] < radius);
}

/** Finds ways for the arm to move that touch neither the table nor what a camera saw on it. */
export class RoutePlanner {
  /** From above, one cannot see what is under a thing, so this reaches down to the table. */
  private readonly keepOut: Bounds;

  constructor(obstacles: readonly Vec3[]) {
    const { min, max } = boundsOf(obstacles.flat());
    this.keepOut = { min: [min[0], 0, min[2]], max };
  }

  /** The postures to pass through that bring the wrist camera to a pose, if there are any. */
  route(from: Joints, camera: Pose): Joints[] | undefined {
    const hand = compose(camera, invert(CAMERA_MOUNT));
    if (!this.handIsClear(hand, from, CLEARANCE)) return undefined;
    let tried = 0;
    for (const to of inverseKinematics(hand, from)) {
      if (!this.isClear(to, CLEARANCE)) continue;
      for (const lift of LIFTS) {
        const route = lift === 0 ? [to] : [lifted(from, lift), lifted(to, lift), to];
        if (route.every((next, at) => this.isPassable(at === 0 ? from : route[at - 1], next)))
          return route;
      }
      if (++tried === MAX_POSTURES_TRIED) break;
    }
    return undefined;
  }

  /** A route may pass nearer than it may end, so that the arm can always leave where it is. */
  private isPassable(from: Joints, to: Joints): boolean {
    const checks = Math.ceil(travel(from, to) / CHECK_EVERY);
    return range(checks).every((at) =>
      this.isClear(between(from, to, (at + 1) / checks), 0.7 * CLEARANCE),
    );
  }

  private isClear(joints: Joints, margin: number): boolean {
    const poses = linkPoses(joints);
    return (
      this.handIsClear(poses[ARM_JOINTS], joints, margin) && this.areClear(armBalls(poses), margin)
    );
  }

  private handIsClear(hand: Pose, joints: Joints, margin: number): boolean {
    return (
      this.areClear(ballsIn(hand, PALM, 2, 2), margin) &&
      fingerPoses(hand, joints).every((pose) =>
        this.areClear(ballsIn(pose, FINGER_LINK, 1, 2), margin),
      )
    );
  }

  private areClear(balls: readonly Ball[], margin: number): boolean {
    const { min, max } = this.keepOut;
    return balls.every(([centre, radius]) => {
      let squared = 0;
      for (let axis = 0; axis < 3; axis++)
        squared += Math.max(0, min[axis] - centre[axis], centre[axis] - max[axis]) ** 2;
      return centre[1] >= radius + margin && squared >= (radius + margin) ** 2;
    });
  }
}

/** The same posture with the shoulder nearer to upright. */
function lifted(joints: Joints, radians: number): Joints {
  return joints.with(1, joints[1] - Math.sign(joints[1]) * radians);
}
