import type { Config } from '../../../configs/schema.js';
import { wiringOf, type WiredAgent, type WiredModule } from '../../../configs/wiring.js';
import type { DataLoader } from '../../../frameworks/embodiment/data-loader.js';
import { attend, type AttendedFrame } from '../../../frameworks/sensors/frame/attend.js';
import { saccadeOnImageDataLoader } from '../../../frameworks/environments/frames/frame-loaders.js';
import { SaccadeOnImageEnvironment } from '../../../frameworks/environments/frames/saccade-environment.js';
import type { Random } from '../../../frameworks/geometry/random.js';
import { ORIGIN } from '../../../frameworks/geometry/vector.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { LearnerNode, MontyParts } from '../../../frameworks/monty/parts.js';
import type { MotorPolicy } from '../../../frameworks/motor/motor-policy.js';
import type { Maneuver } from '../../../frameworks/motor/positioning.js';
import { surveyPolicy } from '../../../frameworks/motor/survey-policy.js';
import { buildPolicy } from '../../../configs/assembly/policies.js';
import { buildRig, type Rig } from '../../../configs/assembly/rig.js';
import { buildSensor, buildTransform } from '../../../configs/assembly/sensing.js';
import type { NumberedFrame } from '../../io/frames/frame-folders.js';
import { readFrame, readMask } from '../../io/frames/read-frame.js';
import { recordingsOf } from '../../io/files/recordings.js';

export type FrameSettings = NonNullable<Config['frames']>;

/** A config for camera frames, with its one patch and its one module. */
export interface FrameSystem {
  readonly config: Config;
  readonly settings: FrameSettings;
  readonly agent: WiredAgent;
  readonly module: WiredModule;
}

/** @throws InputError if the config asks for what a single frame cannot give */
export function frameSystem(config: Config): FrameSystem {
  const { agents, modules } = wiringOf(config);
  const [agent] = agents;
  if (!config.frames)
    throw new InputError('The config has no "frames". Extend a world_image preset.');
  if (agents.length > 1 || agent.sensors.length > 1 || modules.length > 1)
    throw new InputError(
      'One patch and one module read a camera frame. Leave out --lms, "agents" and "modules".',
    );
  if (agent.agent.type !== 'distant')
    throw new InputError('A camera frame can only be looked at. Set "agent.type" to distant.');
  return { config, settings: config.frames, agent, module: modules[0] };
}

/** A frame, and a mind to put before it, for one episode. */
export interface FrameStage {
  readonly environment: SaccadeOnImageEnvironment;
  readonly loader: DataLoader;
  readonly parts: MontyParts;
}

export interface Survey {
  readonly looks: number;
  readonly looksAround: boolean;
  readonly episode: number;
}

export function buildFrameStage(
  { agent }: FrameSystem,
  attended: AttendedFrame,
  learner: LearnerNode,
  survey: Survey,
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
  survey: Survey,
  random: Random,
): MotorPolicy {
  if (policy.type === 'auto' && !policy.plugin)
    return surveyPolicy({ ...survey, agentId: id, view, random });
  // A photograph has no far side to jump to, and no view finder for salience to steer by.
  const type = policy.type === 'salience' ? 'informed' : policy.type;
  return buildPolicy({ ...policy, type, jumps: false }, rig, random, recordingsOf(survey.episode));
}

function* stayPut(): Maneuver {
  yield* [];
  return false;
}

/** The frame, with its mask's object or the one at the configured pixel picked out. */
export function attendedFrameOf(
  { settings }: FrameSystem,
  files: NumberedFrame,
  alone: boolean = false,
): AttendedFrame {
  const frame = readFrame(files, settings);
  const attention =
    files.mask === undefined
      ? { at: settings.at ?? undefined }
      : { mask: readMask(files.mask, frame) };
  return attend(frame, attention, alone);
}
