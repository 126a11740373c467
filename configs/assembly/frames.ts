import type { Config } from '../schema.js';
import { wiringOf, type WiredAgent, type WiredModule } from '../wiring.js';
import type { AttendedFrame } from '../../frameworks/sensors/frame/attend.js';
import { saccadeOnImageDataLoader } from '../../frameworks/environments/frames/frame-loaders.js';
import { SaccadeOnImageEnvironment } from '../../frameworks/environments/frames/saccade-environment.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { ORIGIN } from '../../frameworks/geometry/vector.js';
import { InputError } from '../../frameworks/input/input-error.js';
import type { LearnerNode } from '../../frameworks/monty/parts.js';
import type { MotorPolicy } from '../../frameworks/motor/motor-policy.js';
import type { Maneuver } from '../../frameworks/motor/positioning.js';
import { surveyPolicy } from '../../frameworks/motor/survey-policy.js';
import { GraphLM } from '../../frameworks/learning/graph-lm.js';
import type { MatcherFactory } from '../../frameworks/learning/matcher.js';
import { GraphMemory } from '../../frameworks/memory/graph-memory.js';
import { GridObjectModel } from '../../frameworks/memory/grid-object-model.js';
import type { LearnedModule } from '../../frameworks/memory/model-file.js';
import type { FrameStage, FrameSystem, Survey } from '../../frameworks/vision/frame-system.js';
import { buildLearner, knowledgeOf } from './learning.js';
import { buildPolicy, type Recordings } from './policies.js';
import { buildRig, type Rig } from './rig.js';
import { buildSensor, buildTransform } from './sensing.js';

export type FrameSettings = NonNullable<Config['frames']>;

const noRecordings = (): never => {
  throw new InputError('Only an experiment or a command can replay a recording.');
};

/** @throws InputError if the config is not one for camera frames */
export function frameSettings({ frames }: Config): FrameSettings {
  if (frames) return frames;
  throw new InputError('The config has no "frames". Extend a world_image preset.');
}

/**
 * @param recordingsOf reads an episode's recordings, for a policy that replays them
 * @throws InputError if the config asks for what a single frame cannot give
 */
export function frameSystem(
  config: Config,
  recordingsOf: (episode: number) => Recordings = () => noRecordings,
): FrameSystem {
  const { at, checkView, readings, leastScore } = frameSettings(config);
  const { agent, module } = onlyPatch(config);
  const { learning } = module;
  const { pretraining } = config;
  const steady = { ...pretraining, policy: { ...pretraining.policy, jumps: false } };
  return {
    ...{ moduleId: module.id, seed: config.seed, limits: config.episodes },
    ...{ at: at ?? undefined, readings, leastScore, voxelSize: learning.grid.voxelSize },
    checksView:
      checkView &&
      learning.type === 'evidence' &&
      learning.matcher === 'default' &&
      !learning.plugin,
    knowledgeOf: (model) => knowledgeOf(model, module),
    learner: (learned, matcher) =>
      matcher ? learnerWith(module, learned, matcher) : buildLearner(config, module, learned),
    trainee: (learned, grid) =>
      buildLearner(
        { ...config, pretraining: steady },
        { ...module, learning: { ...learning, grid } },
        learned,
      ),
    stage: (attended, learner, survey, random) =>
      buildFrameStage(
        agent,
        attended,
        learner,
        { ...survey, recordings: recordingsOf(survey.episode) },
        random,
      ),
  };
}

function onlyPatch(config: Config): { agent: WiredAgent; module: WiredModule } {
  const { agents, modules } = wiringOf(config);
  const [agent] = agents;
  if (agents.length > 1 || agent.sensors.length > 1 || modules.length > 1)
    throw new InputError(
      'One patch and one module read a camera frame. Leave out --lms, "agents" and "modules".',
    );
  if (agent.agent.type !== 'distant')
    throw new InputError('A camera frame can only be looked at. Set "agent.type" to distant.');
  return { agent, module: modules[0] };
}

function learnerWith(
  { id, inputs, learning }: WiredModule,
  { objects }: LearnedModule,
  matcher: MatcherFactory,
): LearnerNode {
  const memory = new GraphMemory((nodes) => new GridObjectModel(learning.grid, nodes), objects);
  return { inputs, module: new GraphLM({ id, memory, matcher }) };
}

type ReplayableSurvey = Survey & { readonly recordings: Recordings };

function buildFrameStage(
  agent: WiredAgent,
  attended: AttendedFrame,
  learner: LearnerNode,
  survey: ReplayableSurvey,
  random: Random,
): FrameStage {
  const [sensor] = agent.sensors;
  const rig: Rig = { ...buildRig(agent, 1, ORIGIN), reach: Infinity, positioning: stayPut };
  const environment = new SaccadeOnImageEnvironment({
    patch: rig.patch,
    patchSize: sensor.sensor.resolution,
  });
  const policy = framePolicy(agent, rig, attended, survey, random.fork('policy'));
  return {
    environment,
    loader: saccadeOnImageDataLoader(
      environment,
      () => attended,
      sensor.sensor.transforms.map(buildTransform),
    ),
    parts: {
      learners: [learner],
      sensors: [buildSensor(sensor, rig, random.fork('noise'))],
      agents: [{ agentId: agent.id, guideId: sensor.id, policy }],
    },
  };
}

function framePolicy(
  { id, policy }: WiredAgent,
  rig: Rig,
  { view }: AttendedFrame,
  survey: ReplayableSurvey,
  random: Random,
): MotorPolicy {
  if (policy.type === 'auto' && !policy.plugin)
    return surveyPolicy({ ...survey, agentId: id, view, random });
  // A photograph has no far side to jump to, and no view finder for salience to steer by.
  const type = policy.type === 'salience' ? 'informed' : policy.type;
  return buildPolicy({ ...policy, type, jumps: false }, rig, random, survey.recordings);
}

function* stayPut(): Maneuver {
  yield* [];
  return false;
}
