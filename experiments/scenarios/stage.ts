import type { Config } from '../../configs/schema.js';
import { centerPixel } from '../../frameworks/embodiment/camera.js';
import type {
  EmbodiedEnvironment,
  ObjectPlacement,
} from '../../frameworks/embodiment/embodied-environment.js';
import type { Percept, SensorAddress } from '../../frameworks/embodiment/observation.js';
import type { DataLoader } from '../../frameworks/embodiment/data-loader.js';
import {
  informedDataLoader,
  perObjectDataLoader,
} from '../../frameworks/environments/data-loaders.js';
import { EnvironmentDataset } from '../../frameworks/environments/dataset.js';
import type { ObjectPose } from '../../frameworks/environments/pose-samplers.js';
import { fromEuler } from '../../frameworks/geometry/rotation.js';
import type { LearnerNode, MontyParts } from '../../frameworks/monty/parts.js';
import type { Maneuver, Positioning } from '../../frameworks/motor/positioning.js';
import type { ObjectAsset } from '../../frameworks/simulator/object-asset.js';
import { Simulator } from '../../frameworks/simulator/simulator.js';
import { builtInBehind, usePlugin } from '../../configs/assembly/plugins.js';
import { buildClassicPositioning } from '../../configs/assembly/classic.js';
import { buildParts, buildPolicies } from '../../configs/assembly/monty.js';
import type { Rig } from '../../configs/assembly/rig.js';
import { transformsOf } from '../../configs/assembly/sensing.js';
import { recordingsOf } from '../io/files/recordings.js';
import { mountAgents, sizeRigs, type Sizing } from './first-look.js';

/** The truth of one episode. It goes to the environment and the scorer. */
export interface Target extends ObjectPose {
  readonly name: string;
  readonly asset: ObjectAsset;
}

export interface StagePlan extends Sizing {
  readonly environment: Config['environment'];
  readonly learners: readonly LearnerNode[];
  readonly episode: number;
  readonly target: Target;
  readonly distractors?: readonly ObjectPlacement[];
  readonly assets: (name: string) => ObjectAsset;
}

/** A world, and a mind to put into it, for one episode. */
export interface Stage {
  readonly environment: EmbodiedEnvironment;
  readonly loader: DataLoader;
  readonly parts: MontyParts;
  /** How many frames the agents' first patches have rendered, if the environment can tell. */
  frames(): number | undefined;
  /** For scoring: the object at the centre of a sensor's latest image. */
  objectUnder(address: SensorAddress): string | undefined;
}

export async function buildStage(plan: StagePlan): Promise<Stage> {
  const { agents, target, distractors = [] } = plan;
  const options = { agents: mountAgents(plan), assets: plan.assets };
  const builtIn = (): Simulator => new Simulator(options);
  const environment = plan.environment
    ? usePlugin('environment', plan.environment, { ...options, builtIn })
    : builtIn();
  const world = builtInBehind(environment);
  const simulator = world instanceof Simulator ? world : undefined;
  const objects = [placementOf(target), ...distractors];
  const placed = perObjectDataLoader(
    new EnvironmentDataset(environment, agents.map(transformsOf)),
    objects,
  );
  const sized = await sizeRigs(plan, placed).catch(closing(environment));
  const rigs = sized.rigs.map((rig, at) =>
    agents[at].policy.method === 'classic'
      ? { ...rig, positioning: buildClassicPositioning(rig) }
      : rig,
  );
  const starts = rigs.map((rig) =>
    simulator && distractors.length > 0 ? startingOnTarget(rig, simulator) : rig.positioning,
  );
  return {
    environment,
    loader: informedDataLoader(sized.loader, starts),
    parts: buildParts(plan, rigs, buildPolicies(plan, rigs, recordingsOf(plan.episode))),
    frames: () => simulator && Math.max(...rigs.map(({ patch }) => simulator.frames(patch))),
    objectUnder(address): string | undefined {
      const lens = options.agents
        .flatMap(({ sensors }) => sensors)
        .find(({ id }) => id === address.sensorId);
      if (!simulator || !lens || distractors.length === 0) return target.name;
      return objects[simulator.semanticIdAt(address, centerPixel(lens)) - 1]?.name;
    },
  };
}

/** Until a stage is built, nobody else can close its environment. */
export function closing(environment: EmbodiedEnvironment): (error: unknown) => Promise<never> {
  return async (error) => {
    await environment.close();
    throw error;
  };
}

export function placementOf({ name, position, scale, euler }: Target): ObjectPlacement {
  return { name, position, scale, rotation: fromEuler(euler) };
}

/** Among distractors, the starting pose is what says which object is meant, so it uses the truth. */
function startingOnTarget(
  { positioning, patch: { agentId }, viewFinderId }: Rig,
  simulator: Simulator,
): Positioning {
  const onlyTarget = ({ observations, proprioception }: Percept): Percept => {
    const finder = observations[agentId][viewFinderId];
    const valid = Uint8Array.from(
      simulator.semanticImage({ agentId, sensorId: viewFinderId }),
      (id) => Number(id === 1),
    );
    const masked = {
      ...finder,
      depthImage: (): ReturnType<typeof finder.depthImage> => ({ ...finder.depthImage(), valid }),
    };
    return {
      proprioception,
      observations: {
        ...observations,
        [agentId]: { ...observations[agentId], [viewFinderId]: masked },
      },
    };
  };
  return function* (first): Maneuver {
    const maneuver = positioning(onlyTarget(first));
    let move = maneuver.next(first);
    while (!move.done) move = maneuver.next(onlyTarget(yield move.value));
    return move.value;
  };
}
