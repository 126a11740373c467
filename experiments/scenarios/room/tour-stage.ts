import type { Config } from '../../../configs/schema.js';
import { wiringOf } from '../../../configs/wiring.js';
import { centerPixel } from '../../../frameworks/embodiment/camera.js';
import { perObjectDataLoader } from '../../../frameworks/environments/data-loaders.js';
import { EnvironmentDataset } from '../../../frameworks/environments/dataset.js';
import type { Pose } from '../../../frameworks/geometry/pose.js';
import type { Random } from '../../../frameworks/geometry/random.js';
import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import type { Vec3 } from '../../../frameworks/geometry/vector.js';
import {
  knownObjects,
  type LearnerNode,
  type SensorNode,
} from '../../../frameworks/monty/parts.js';
import { GreedyFollowerError } from '../../../frameworks/simulator/navigation/walking/follower-error.js';
import { GreedyGeodesicFollower } from '../../../frameworks/simulator/navigation/walking/greedy-geodesic-follower.js';
import { WalkingAgent } from '../../../frameworks/simulator/navigation/walking/walking-agent.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { Simulator, type AgentSpec } from '../../../frameworks/simulator/simulator.js';
import { buildRig, type Rig } from '../../../configs/assembly/rig.js';
import { rigScale } from '../../../configs/assembly/rig-scale.js';
import { buildSensors, transformsOf } from '../../../configs/assembly/sensing.js';
import type { Stage } from '../stage.js';
import type { RoomObject } from './arrangement.js';
import { roomSettings } from './itinerary.js';
import { eyeAbove, MAX_VIEW_DISTANCE, type Room } from './room.js';
import { TouringPolicy } from './touring-policy.js';

/** A pixel is about 3 mm wide at a metre, so that a die still covers a few. */
const FINDER_LENS = { width: 160, height: 160, hfov: 30 };
/** Metres from a viewpoint that count as being there. */
const ARRIVAL = 0.1;

export interface TourPlan {
  readonly config: Config;
  readonly room: Room;
  readonly roomObjects: readonly RoomObject[];
  readonly assets: (name: string) => ObjectAsset;
  readonly target: RoomObject;
  /** On the floor. */
  readonly start: Vec3;
  readonly learners: readonly LearnerNode[];
  readonly random: Random;
}

/** The agent that the simulator knows is the eye. A body on the navmesh carries it. */
export function buildTourStage(plan: TourPlan): Stage {
  const { config, room, roomObjects, assets, target, learners, random } = plan;
  const { magnification, viewpoints: mostViewpoints, looksPerViewpoint } = roomSettings(config);
  const [wired] = wiringOf(config).agents;
  const near = buildRig(wired, rigScale(wired.agent, knownObjects(learners)), target.position);
  const rig = farSighted(
    near,
    magnification,
    eyeAbove(room, plan.start),
    MAX_VIEW_DISTANCE + room.eyeHeight,
  );
  const simulator = new Simulator({ agents: [rig.agent], assets, scene: room.scene });
  const objects = roomObjects.map(({ name, position, euler }) => ({
    name,
    position,
    rotation: fromEuler(euler),
  }));
  const transforms = [transformsOf(wired)];
  const body = new WalkingAgent(room.pathFinder, { position: plan.start });
  const walkTo = (viewpoint: number): Pose[] | undefined =>
    walk(room, body, target.viewpoints[viewpoint]);
  const policy = new TouringPolicy({
    finder: { agentId: wired.id, sensorId: rig.viewFinderId },
    position: target.position,
    viewpoints: target.viewpoints.map((point) => eyeAbove(room, point)),
    walkTo,
    ...{ mostViewpoints, looksPerViewpoint, random: random.fork('policy') },
  });
  return {
    environment: simulator,
    loader: perObjectDataLoader(new EnvironmentDataset(simulator, transforms), objects),
    parts: {
      learners,
      sensors: buildSensors(wired.sensors, rig, random).map(ignoringFirstFrame),
      agents: [{ agentId: wired.id, guideId: rig.patch.sensorId, policy }],
    },
    frames: () => simulator.frames(rig.patch),
    objectUnder(address): string | undefined {
      const lens = rig.agent.sensors.find(({ id }) => id === address.sensorId);
      return lens && roomObjects[simulator.semanticIdAt(address, centerPixel(lens)) - 1]?.name;
    },
  };
}

function farSighted(rig: Rig, magnification: number, position: Vec3, reach: number): Rig {
  const sensors: AgentSpec['sensors'] = rig.agent.sensors.map((sensor) =>
    sensor.id === rig.viewFinderId
      ? { ...sensor, ...FINDER_LENS }
      : { ...sensor, far: reach, zoom: (sensor.zoom ?? 1) * magnification },
  );
  return { ...rig, reach, agent: { ...rig.agent, position, sensors } };
}

/** The first frame shows whatever the agent faces before it sets out, so nothing is learned from it. */
function ignoringFirstFrame({ module, ...node }: SensorNode): SensorNode {
  let frames = 0;
  const step: typeof module.step = (percept, context) =>
    module.step(percept, frames++ === 0 ? { ...context, motorOnly: true } : context);
  return { ...node, module: { id: module.id, step } };
}

/** Moves the body, and gives the eye's pose before the first action and after each. */
function walk(room: Room, body: WalkingAgent, goal: Vec3): Pose[] | undefined {
  try {
    const keys = new GreedyGeodesicFollower(room.pathFinder, body, {
      goalRadius: ARRIVAL,
    }).findPath(goal);
    const poses = [body.pose, ...keys.flatMap((key) => (key === null ? [] : body.act(key).pose))];
    return poses.map(({ position, rotation }) => ({
      position: eyeAbove(room, position),
      rotation,
    }));
  } catch (error) {
    if (error instanceof GreedyFollowerError) return undefined;
    throw error;
  }
}
