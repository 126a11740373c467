import type { Action, ActionSpace } from '../../embodiment/actions.js';
import { checkAction } from '../../embodiment/check-action.js';
import type {
  EmbodiedEnvironment,
  ObjectPlacement,
} from '../../embodiment/embodied-environment.js';
import { applyAction } from '../../embodiment/kinematics.js';
import type { Observations } from '../../embodiment/observation.js';
import type { AgentState, ProprioceptiveState } from '../../embodiment/proprioception.js';
import { compose, IDENTITY, type Pose } from '../../geometry/pose.js';
import { InputError } from '../../input/input-error.js';
import type { ObjectAsset } from '../../simulator/object-asset.js';
import { loadRapier } from '../../simulator/physics/rapier.js';
import type { SceneObject } from '../../simulator/render/scene.js';
import type { SensorSpec } from '../../simulator/simulator.js';
import { ArmDrive } from './arm-drive.js';
import { ARM_JOINTS, CAMERA_MOUNT, handPose, linkPoses, type Joints } from './arm.js';
import { cornersOf, onTable } from './loose-object.js';
import { OVERHEAD, RETINA, RETINA_BYTES, RobotCameras } from './robot-cameras.js';
import { obey, type MoveOutcome, type RobotCommand } from './robot-commands.js';
import { RobotPhysics } from './robot-physics.js';
import { RoutePlanner } from './route-planner.js';
import { surveyTable } from './table.js';

export interface RobotOptions {
  /** Called for every object that is added, so it should cache. */
  readonly assets: (name: string) => ObjectAsset;
  /** The arm's. Default `agent_id_0`. */
  readonly agentId?: string;
  /** Cameras on the wrist. Default: `wrist`, 160 × 120 pixels and 70° across. */
  readonly sensors?: readonly SensorSpec[];
}

/** What the `real_robots` package reports after each command. */
export interface RobotObservation {
  readonly jointPositions: Joints;
  /** Newtons on the first finger's base and tip, then on the second's. */
  readonly touchSensors: readonly number[];
  /** 240 rows of 320 pixels, as red, green and blue bytes. */
  readonly retina: Uint8Array;
  /** The same view of the scene that is wanted, or zeros. */
  readonly goal: Uint8Array;
  /** There is no task, so there is never a reward or an end. */
  readonly reward: 0;
  readonly done: false;
  /** How the last move ended. Null after a reset. */
  readonly info: MoveOutcome | null;
}

const WRIST_ACTIONS: ActionSpace = [
  'set_agent_pose',
  'move_forward',
  'move_tangentially',
  'turn_left',
  'turn_right',
  'orient_horizontal',
  'orient_vertical',
];

/**
 * A seven-joint arm with a gripper, over a table of loose objects. `step` moves the wrist as Monty
 * moves any agent, and `control` drives the joints as the `real_robots` package does.
 */
export class RealRobotsEnvironment implements EmbodiedEnvironment {
  readonly actionSpaces: Readonly<Record<string, ActionSpace>>;
  private readonly agentId: string;
  private readonly assets: RobotOptions['assets'];
  private readonly cameras: RobotCameras;
  private readonly scenery: (poses: readonly Pose[]) => SceneObject[];
  private machine: { readonly physics: RobotPhysics; readonly arm: ArmDrive } | undefined;
  private planner: RoutePlanner | undefined;
  private objects: readonly SceneObject[] = [];
  private goal: Uint8Array = new Uint8Array(RETINA_BYTES);
  private outcome: MoveOutcome | null = null;

  private constructor(
    options: RobotOptions,
    physics: RobotPhysics,
    scenery: RealRobotsEnvironment['scenery'],
  ) {
    const {
      agentId = 'agent_id_0',
      sensors = [{ id: 'wrist', width: 160, height: 120, hfov: 70 }],
    } = options;
    if (agentId === RETINA.agentId)
      throw new InputError(`The id "${agentId}" is the fixed camera's. Give the arm another.`);
    this.agentId = agentId;
    this.assets = options.assets;
    this.actionSpaces = { [agentId]: WRIST_ACTIONS, [RETINA.agentId]: [] };
    this.cameras = new RobotCameras(agentId, sensors);
    this.scenery = scenery;
    this.machine = { physics, arm: new ArmDrive(physics) };
  }

  /** It holds WebAssembly memory until it is closed. */
  static async create(options: RobotOptions): Promise<RealRobotsEnvironment> {
    const [rapier, { scenery }] = await Promise.all([loadRapier(), import('./scenery.js')]);
    return new RealRobotsEnvironment(options, new RobotPhysics(rapier), scenery);
  }

  /** Puts the arm at home, and waits for the objects to settle. */
  reset(): Observations {
    this.arm.goHome();
    this.arm.settle();
    this.outcome = null;
    this.planner = undefined;
    return this.step([]);
  }

  /**
   * Brings the wrist to where the actions lead, by inverse kinematics and a route that touches
   * nothing. If there is no such route it stays, which proprioception shows.
   */
  step(actions: readonly Action[]): Observations {
    for (const action of actions) checkAction(this.actionSpaces, action);
    if (actions.length > 0) {
      const { arm } = this;
      const target = actions.reduce(applyAction, this.proprioception()[this.agentId]);
      const route = (this.planner ??= this.survey()).route(arm.joints, target);
      this.outcome = !route
        ? 'declined'
        : route.every((joints) => arm.drive(joints))
          ? 'moved'
          : 'blocked';
    }
    return this.cameras.observe(this.scene(), this.proprioception());
  }

  /** Follows a joint or Cartesian command for 50 ms, or a macro action to its end. Nothing is avoided. */
  control(command: RobotCommand): RobotObservation {
    const { outcome, render } = obey(this.arm, command);
    this.outcome = outcome;
    // Objects may have been moved.
    this.planner = undefined;
    return this.observe(render);
  }

  /** What `control` returns, without moving. */
  observe(render: boolean = true): RobotObservation {
    return {
      jointPositions: this.joints(),
      touchSensors: this.physics.touch(),
      retina: render ? this.cameras.photograph(this.scene()) : new Uint8Array(RETINA_BYTES),
      goal: render ? this.goal.slice() : new Uint8Array(RETINA_BYTES),
      ...{ reward: 0, done: false, info: this.outcome },
    };
  }

  /** The arm's pose is that of its wrist camera. */
  proprioception(): ProprioceptiveState {
    const joints = this.joints();
    const arm: AgentState = {
      ...compose(handPose(joints), CAMERA_MOUNT),
      ...{ sensors: this.cameras.mounts, joints, touch: this.physics.touch() },
    };
    return {
      [this.agentId]: arm,
      [RETINA.agentId]: { ...OVERHEAD, sensors: { [RETINA.sensorId]: IDENTITY } },
    };
  }

  /** By default it is put in the middle of the table. It falls as time passes, and in a reset. */
  addObject(placement: ObjectPlacement): number {
    const object = onTable(placement, this.assets(placement.name), this.objects.length + 1);
    this.physics.addObject(cornersOf(object), object);
    this.objects = [...this.objects, object];
    this.planner = undefined;
    return object.semanticId;
  }

  removeAllObjects(): void {
    this.physics.removeObjects();
    this.objects = [];
    this.planner = undefined;
  }

  /** Makes `goal` a picture of the table with these objects on it, or zeros for null. */
  setGoal(placements: readonly ObjectPlacement[] | null): void {
    const objects = placements?.map((each, at) => onTable(each, this.assets(each.name), at + 1));
    this.goal = objects
      ? this.cameras.photograph([...this.scenery([]), ...objects])
      : new Uint8Array(RETINA_BYTES);
  }

  /** For scoring: where the objects really are, in the order that they were added. */
  objectPoses(): Pose[] {
    return this.physics.objectPoses();
  }

  close(): void {
    this.machine?.physics.free();
    this.machine = undefined;
  }

  private get physics(): RobotPhysics {
    return this.running().physics;
  }

  private get arm(): ArmDrive {
    return this.running().arm;
  }

  private running(): NonNullable<RealRobotsEnvironment['machine']> {
    if (!this.machine) throw new Error('This robot has been closed.');
    return this.machine;
  }

  private joints(): Joints {
    return [...this.arm.joints.slice(0, ARM_JOINTS), ...this.physics.gripperAngles()];
  }

  private looseObjects(): SceneObject[] {
    return this.objectPoses().map((pose, at) => ({ ...this.objects[at], ...pose }));
  }

  private scene(): SceneObject[] {
    const poses = [...linkPoses(this.arm.joints), ...this.physics.fingerPoses()];
    return [...this.scenery(poses), ...this.looseObjects()];
  }

  /** The arm is left out of the image, as it must not count as an obstacle to itself. */
  private survey(): RoutePlanner {
    return new RoutePlanner(surveyTable(this.cameras.overhead(this.looseObjects()), OVERHEAD));
  }
}
