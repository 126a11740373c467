import type {
  ColliderDesc,
  RevoluteImpulseJoint,
  RigidBody,
  RigidBodyDesc,
  World,
} from '@dimforge/rapier3d-compat';
import type { Pose } from '../../geometry/pose.js';
import { conjugate, multiply, rotate, unitQuaternion } from '../../geometry/rotation.js';
import { ORIGIN, scale, Y_AXIS, Z_AXIS, type Vec3 } from '../../geometry/vector.js';
import { toRapier, type Rapier } from '../../simulator/physics/rapier.js';
import { feetOf } from '../../simulator/physics/shapes.js';
import {
  ARM_JOINTS,
  FINGER_LINK,
  FINGER_SIDES,
  fingerHinges,
  fingerPoses,
  fingerTurns,
  linkPoses,
  LINKS,
  PALM,
  type Joints,
} from './arm.js';
import { TABLE } from './table.js';

/** Seconds. */
export const TICK = 1 / 120;

/** Rapier is unreliable at centimetre sizes in metres, so it is given millimetres and kilograms. */
const MM = 1000;
const NEWTON = MM;
const NEWTON_METRE = MM * MM;
const FLOOR_DEPTH = 0.75;
/** Kilograms. Meshes do not say what they weigh. */
const OBJECT_MASS = 0.2;
const FINGER_LINK_MASS = 0.15;
const OBJECT_FRICTION = 0.6;
/** Per second. It stands for rolling resistance, without which a ball would never stop. */
const OBJECT_SPIN_DAMPING = 6;
const FINGER_MOTOR = { stiffness: 30, damping: 0.3, mostTorque: 2 };
/** In the high half, the group that a part is in; in the low half, those that it touches. */
const ROBOT_GROUPS = 0x0001_0006;
const OBJECT_GROUPS = 0x0002_0007;
const TABLE_GROUPS = 0x0004_0003;
/** For the floor, and for objects that have gone over the table's edge. */
const FLOOR_GROUPS = 0x0008_0008;

const inMillimetres = (metres: Vec3): ReturnType<typeof toRapier> => toRapier(scale(metres, MM));

/**
 * The table, the robot and loose objects in Rapier, in metres and newtons. The arm's links go
 * exactly where they are sent. The fingers are driven by motors of limited torque, and can be stopped.
 */
export class RobotPhysics {
  private readonly rapier: Rapier;
  private readonly world: World;
  /** The links, then the hand. */
  private readonly arm: readonly RigidBody[];
  /** In the order of `fingerPoses`. */
  private readonly fingers: readonly RigidBody[];
  private readonly motors: readonly RevoluteImpulseJoint[];
  private objects: RigidBody[] = [];

  constructor(rapier: Rapier) {
    const { RigidBodyDesc: Body, ColliderDesc: Shape } = rapier;
    this.rapier = rapier;
    this.world = new rapier.World(inMillimetres([0, -9.81, 0]));
    this.world.timestep = TICK;
    // Its tolerances are then those for things a tenth of a metre across.
    this.world.lengthUnit = 0.1 * MM;
    this.addPlane(0, TABLE_GROUPS);
    this.addPlane(-FLOOR_DEPTH, FLOOR_GROUPS);
    const capsules = LINKS.map(({ length, radius }) =>
      Shape.capsule((length * MM) / 2, radius * MM).setTranslation(0, (length * MM) / 2, 0),
    );
    this.arm = [...capsules, this.box(PALM)].map((shape) =>
      this.addBody(Body.kinematicPositionBased(), shape, ROBOT_GROUPS),
    );
    this.fingers = FINGER_SIDES.flatMap(fingerHinges).map(() =>
      this.addBody(
        Body.dynamic().setGravityScale(0).setCanSleep(false),
        this.box(FINGER_LINK).setMass(FINGER_LINK_MASS).setFriction(1.5),
        ROBOT_GROUPS,
      ),
    );
    this.motors = FINGER_SIDES.flatMap(fingerHinges).map((hinge, link) =>
      this.addMotor(link, hinge),
    );
  }

  /** @param corners in metres. The object is their convex hull. */
  addObject(corners: Float32Array, pose: Pose): void {
    const { RigidBodyDesc: Body, ColliderDesc: Shape, ConvexPolyhedron } = this.rapier;
    const hull = new Shape(
      new ConvexPolyhedron(
        corners.map((value) => value * MM),
        null,
      ),
    );
    const body = this.addBody(
      Body.dynamic().setAngularDamping(OBJECT_SPIN_DAMPING),
      hull.setMass(OBJECT_MASS).setFriction(OBJECT_FRICTION),
      OBJECT_GROUPS,
    );
    for (const foot of feetOf(this.rapier, body.collider(0).vertices())) {
      foot.setDensity(0).setFriction(OBJECT_FRICTION).setCollisionGroups(OBJECT_GROUPS);
      this.world.createCollider(foot, body);
    }
    place(body, pose);
    this.objects.push(body);
  }

  removeObjects(): void {
    for (const body of this.objects) this.world.removeRigidBody(body);
    this.objects = [];
  }

  /** Puts the robot into a posture at once, without passing through those between. */
  placeRobot(joints: Joints): void {
    const links = linkPoses(joints);
    const poses = [...links, ...fingerPoses(links[ARM_JOINTS], joints)];
    [...this.arm, ...this.fingers].forEach((body, at) => place(body, poses[at]));
  }

  /** One {@link TICK}, at whose end the arm is in this posture. The fingers strive for it. */
  tick(joints: Joints): void {
    linkPoses(joints).forEach(({ position, rotation }, link) => {
      this.arm[link].setNextKinematicTranslation(inMillimetres(position));
      this.arm[link].setNextKinematicRotation(rotation);
    });
    const { stiffness, damping } = FINGER_MOTOR;
    FINGER_SIDES.flatMap((side) => fingerTurns(side, joints)).forEach((turn, link) =>
      this.motors[link].configureMotorPosition(
        turn,
        stiffness * NEWTON_METRE,
        damping * NEWTON_METRE,
      ),
    );
    for (const body of this.objects) dropIfOverEdge(body);
    this.world.step();
  }

  /** Whether no object moves faster than 2 mm, or a twentieth of a radian, a second. */
  isAtRest(): boolean {
    return this.objects.every((body) => {
      const [linear, angular] = [body.linvel(), body.angvel()].map(({ x, y, z }) =>
        Math.hypot(x, y, z),
      );
      return linear < 0.002 * MM && angular < 0.05;
    });
  }

  /** The objects keep still until something touches them. */
  restObjects(): void {
    for (const body of this.objects) body.sleep();
  }

  objectPoses(): Pose[] {
    return this.objects.map(poseOf);
  }

  fingerPoses(): Pose[] {
    return this.fingers.map(poseOf);
  }

  /** The two gripper joints, as the mean over the fingers. */
  gripperAngles(): [number, number] {
    const [base0, tip0, base1, tip1] = this.fingers.map((body, link) => {
      const turn = multiply(conjugate(poseOf(this.parentOf(link)).rotation), poseOf(body).rotation);
      const [x, y] = rotate(turn, Y_AXIS);
      return Math.atan2(-x, y);
    });
    return [(base0 - base1) / 2, (tip1 - tip0) / 2];
  }

  /** Newtons that press on each link of the fingers. */
  touch(): number[] {
    return this.fingers.map((body) => this.forceOn(body));
  }

  /** The most newtons that press on any one part of the robot. */
  greatestForce(): number {
    return Math.max(...this.touch(), ...this.arm.map((body) => this.forceOn(body)));
  }

  free(): void {
    this.world.free();
  }

  private forceOn(body: RigidBody): number {
    const collider = body.collider(0);
    let impulse = 0;
    this.world.contactPairsWith(collider, (other) =>
      this.world.contactPair(collider, other, (manifold) => {
        for (let at = 0; at < manifold.numContacts(); at++) impulse += manifold.contactImpulse(at);
      }),
    );
    return impulse / TICK / NEWTON;
  }

  private parentOf(fingerLink: number): RigidBody {
    return fingerLink % 2 === 0 ? this.arm[ARM_JOINTS] : this.fingers[fingerLink - 1];
  }

  private addMotor(link: number, hinge: Vec3): RevoluteImpulseJoint {
    const { JointData, MotorModel } = this.rapier;
    const joint = this.world.createImpulseJoint(
      JointData.revolute(inMillimetres(hinge), toRapier(ORIGIN), toRapier(Z_AXIS)),
      this.parentOf(link),
      this.fingers[link],
      true,
    );
    if (!(joint instanceof this.rapier.RevoluteImpulseJoint))
      throw new TypeError('Rapier made a joint of another kind.');
    joint.configureMotorModel(MotorModel.ForceBased);
    joint.setMotorMaxForce(FINGER_MOTOR.mostTorque * NEWTON_METRE);
    return joint;
  }

  /** Scanned hulls sometimes sink through a large box, and never through a half-space. */
  private addPlane(height: number, groups: number): void {
    const { RigidBodyDesc: Body, ColliderDesc: Shape, HalfSpace } = this.rapier;
    const body = Body.fixed().setTranslation(0, height * MM, 0);
    this.addBody(body, new Shape(new HalfSpace(toRapier(Y_AXIS))), groups);
  }

  private addBody(kind: RigidBodyDesc, shape: ColliderDesc, groups: number): RigidBody {
    const body = this.world.createRigidBody(kind);
    this.world.createCollider(shape.setCollisionGroups(groups), body);
    return body;
  }

  /** It starts at its body's origin, and runs along +Y. */
  private box(size: Vec3): ColliderDesc {
    const [x, y, z] = scale(size, MM / 2);
    return this.rapier.ColliderDesc.cuboid(x, y, z).setTranslation(0, y, 0);
  }
}

function dropIfOverEdge(body: RigidBody): void {
  const { x, z } = body.worldCom();
  const [min, max] = [TABLE.min, TABLE.max].map(inMillimetres);
  if (x >= min.x && x <= max.x && z >= min.z && z <= max.z) return;
  for (let part = 0; part < body.numColliders(); part++)
    body.collider(part).setCollisionGroups(FLOOR_GROUPS);
}

function place(body: RigidBody, { position, rotation }: Pose): void {
  body.setTranslation(inMillimetres(position), true);
  body.setRotation(rotation, true);
  body.setLinvel(toRapier(ORIGIN), true);
  body.setAngvel(toRapier(ORIGIN), true);
}

function poseOf(body: RigidBody): Pose {
  const [at, { w, x, y, z }] = [body.translation(), body.rotation()];
  return { position: scale([at.x, at.y, at.z], 1 / MM), rotation: unitQuaternion(w, x, y, z) };
}
