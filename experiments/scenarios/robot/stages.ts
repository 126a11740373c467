import type { Config } from '../../../configs/schema.js';
import type { DataLoader } from '../../../frameworks/embodiment/data-loader.js';
import type { EmbodiedEnvironment } from '../../../frameworks/embodiment/embodied-environment.js';
import {
  informedDataLoader,
  perObjectDataLoader,
} from '../../../frameworks/environments/data-loaders.js';
import { EnvironmentDataset } from '../../../frameworks/environments/dataset.js';
import { RemoteEnvironment } from '../../../frameworks/environments/remote/remote-environment.js';
import {
  ReachingPolicy,
  WRIST_REACH,
} from '../../../frameworks/environments/robot/reaching-policy.js';
import { RealRobotsEnvironment } from '../../../frameworks/environments/robot/real-robots-environment.js';
import { ignoringTable } from '../../../frameworks/environments/robot/table-data-loader.js';
import { TABLE, WORK_CENTRE } from '../../../frameworks/environments/robot/table.js';
import { toEuler } from '../../../frameworks/geometry/rotation.js';
import type { Vec3 } from '../../../frameworks/geometry/vector.js';
import type { MotorPolicy } from '../../../frameworks/motor/motor-policy.js';
import { buildParts, buildPolicies } from '../../../configs/assembly/monty.js';
import { buildRig, type Rig } from '../../../configs/assembly/rig.js';
import { rigScale } from '../../../configs/assembly/rig-scale.js';
import { transformsOf } from '../../../configs/assembly/sensing.js';
import { mountAgents, sizeRigs } from '../first-look.js';
import { closing, placementOf, type Stage, type StagePlan, type Target } from '../stage.js';
import { usePlugin } from '../../../configs/assembly/plugins.js';
import { ChildChannel } from '../../io/processes/child-channel.js';
import { recordingsOf } from '../../io/files/recordings.js';

export interface RobotStage extends Stage {
  /** For scoring: the object, where it now is. */
  truth(): Target;
}

type Remote = NonNullable<NonNullable<Config['robot']>['remote']>;

/** The config's one agent is the wrist, which sees from a distance whatever its `type`. */
export async function armStage(plan: StagePlan): Promise<RobotStage> {
  const { agents, assets, random } = plan;
  const [wired] = agents;
  const sighted = { ...wired, agent: { ...wired.agent, type: 'distant' as const } };
  const scale = rigScale(wired.agent, plan.expected);
  const rig = { ...buildRig(sighted, scale, plan.target.position), reach: WRIST_REACH };
  const { agentId } = rig.patch;
  const sensors = rig.agent.sensors.map((sensor) => ({ ...sensor, far: undefined }));
  const environment = await RealRobotsEnvironment.create({ assets, agentId, sensors });
  const context = { agentId, random: random.fork('policy', agentId) };
  const builtIn = (): MotorPolicy => {
    const reaching = new ReachingPolicy({ ...context, patch: rig.patch });
    return wired.policy.jumps
      ? reaching
      : { step: (input) => reaching.step({ ...input, goal: undefined }) };
  };
  const { plugin } = wired.policy;
  const policy = plugin ? usePlugin('policy', plugin, { ...context, builtIn }) : builtIn();
  const target = { ...plan.target, position: ontoTable(plan.target.position) };
  return {
    ...stageFor(plan, environment, [rig], [policy]),
    loader: ignoringTable(loaderFor({ ...plan, target }, environment), agentId),
    truth(): Target {
      const [{ position, rotation }] = environment.objectPoses();
      return { ...target, position, euler: toEuler(rotation) };
    },
  };
}

/** The agents and policies are those of the simulator, in whose place the program stands. */
export async function remoteStage(plan: StagePlan, remote: Remote): Promise<RobotStage> {
  const { target, episode } = plan;
  const environment = new RemoteEnvironment(mountAgents(plan), new ChildChannel(remote));
  const { rigs, loader } = await sizeRigs(plan, loaderFor(plan, environment)).catch(
    closing(environment),
  );
  const policies = buildPolicies(plan, rigs, recordingsOf(episode));
  const starts = rigs.map(({ positioning }) => positioning);
  return {
    ...stageFor(plan, environment, rigs, policies),
    loader: informedDataLoader(loader, starts),
    truth: () => target,
  };
}

/** Positions that are meant for floating objects, and lie outside the overhead camera's sight, give way to the middle. */
function ontoTable([x, , z]: Vec3): Vec3 {
  const inSight = Math.abs(x) < TABLE.max[0] && z > 0.2 && z < TABLE.max[2];
  return inSight ? [x, 0, z] : WORK_CENTRE;
}

function loaderFor({ agents, target }: StagePlan, environment: EmbodiedEnvironment): DataLoader {
  const dataset = new EnvironmentDataset(environment, agents.map(transformsOf));
  return perObjectDataLoader(dataset, [placementOf(target)]);
}

function stageFor(
  plan: StagePlan,
  environment: EmbodiedEnvironment,
  rigs: readonly Rig[],
  policies: readonly MotorPolicy[],
): Omit<Stage, 'loader'> {
  return {
    environment,
    parts: buildParts(plan, rigs, policies),
    frames: () => undefined,
    objectUnder: () => plan.target.name,
  };
}
