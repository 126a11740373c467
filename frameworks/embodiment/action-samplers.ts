import type { Random } from '../geometry/random.js';
import { NO_ROTATION, type Quaternion } from '../geometry/rotation.js';
import { ORIGIN, type Vec3 } from '../geometry/vector.js';
import type { Action, ActionSpace } from './actions.js';

/** Draws one of its actions, each as likely as any other. */
export type ActionSampler = (agentId: string, random: Random) => Action;

/** Where each kind of field gets its value. */
interface Amounts {
  relativeDegrees(): number;
  absoluteDegrees(): number;
  distance(): number;
  direction(): Vec3;
  location(): Vec3;
  rotation(): Quaternion;
}

export interface ConstantSamplerOptions {
  readonly rotationDegrees?: number;
  readonly absoluteDegrees?: number;
  readonly distance?: number;
  readonly direction?: Vec3;
  readonly location?: Vec3;
  readonly rotation?: Quaternion;
}

/** Every action has the same amount: by default 5° and 4 mm. */
export function constantSampler(
  actions: ActionSpace,
  options: ConstantSamplerOptions = {},
): ActionSampler {
  return sampler(actions, () => ({
    relativeDegrees: () => options.rotationDegrees ?? 5,
    absoluteDegrees: () => options.absoluteDegrees ?? 0,
    distance: () => options.distance ?? 0.004,
    direction: () => options.direction ?? ORIGIN,
    location: () => options.location ?? ORIGIN,
    rotation: () => options.rotation ?? NO_ROTATION,
  }));
}

type Interval = readonly [low: number, high: number];

export interface UniformSamplerOptions {
  readonly rotationDegrees?: Interval;
  readonly absoluteDegrees?: Interval;
  readonly distance?: Interval;
}

/** Amounts are uniform within their intervals, vectors within the unit cube, rotations over all. */
export function uniformSampler(
  actions: ActionSpace,
  options: UniformSamplerOptions = {},
): ActionSampler {
  const {
    rotationDegrees = [0, 20],
    absoluteDegrees = [0, 360],
    distance = [0.05, 0.05],
  } = options;
  return sampler(actions, (random) => ({
    relativeDegrees: () => random.uniform(...rotationDegrees),
    absoluteDegrees: () => random.uniform(...absoluteDegrees),
    distance: () => random.uniform(...distance),
    direction: () => [random.next(), random.next(), random.next()],
    location: () => [random.next(), random.next(), random.next()],
    rotation: () => random.rotation(),
  }));
}

function sampler(actions: ActionSpace, amountsFrom: (random: Random) => Amounts): ActionSampler {
  if (actions.length === 0) throw new RangeError('An action sampler needs at least one action.');
  return (agentId, random) => {
    const action = random.pick(actions);
    const draw = amountsFrom(random);
    switch (action) {
      case 'move_forward':
        return { action, agentId, distance: draw.distance() };
      case 'turn_left':
      case 'turn_right':
      case 'look_up':
      case 'look_down':
        return { action, agentId, rotationDegrees: draw.relativeDegrees() };
      case 'move_tangentially':
        return { action, agentId, distance: draw.distance(), direction: draw.direction() };
      case 'orient_horizontal':
      case 'orient_vertical': {
        const orbit = {
          agentId,
          rotationDegrees: draw.relativeDegrees(),
          forwardDistance: draw.distance(),
        };
        return action === 'orient_horizontal'
          ? { action, ...orbit, leftDistance: draw.distance() }
          : { action, ...orbit, downDistance: draw.distance() };
      }
      case 'set_agent_pose':
      case 'set_sensor_pose':
        return { action, agentId, location: draw.location(), rotation: draw.rotation() };
      case 'set_sensor_rotation':
        return { action, agentId, rotation: draw.rotation() };
      case 'set_yaw':
        return { action, agentId, rotationDegrees: draw.absoluteDegrees() };
      case 'set_agent_pitch':
      case 'set_sensor_pitch':
        return { action, agentId, pitchDegrees: draw.absoluteDegrees() };
    }
  };
}
