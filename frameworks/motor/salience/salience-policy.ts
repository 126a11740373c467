import type { Action } from '../../embodiment/actions.js';
import { unproject, type Camera } from '../../embodiment/camera.js';
import type { Percept, SensorAddress } from '../../embodiment/observation.js';
import { sensorToWorld, type AgentState } from '../../embodiment/proprioception.js';
import { invert, transformPoint } from '../../geometry/pose.js';
import type { Random } from '../../geometry/random.js';
import { rotate, yawAndPitch } from '../../geometry/rotation.js';
import { toDegrees } from '../../geometry/scalar.js';
import { distance, FORWARD, normalize, subtract, type Vec3 } from '../../geometry/vector.js';
import type { MotorCommand, MotorInput, MotorPolicy } from '../motor-policy.js';
import type { Positioning } from '../positioning.js';
import { Recovery } from '../recovery.js';
import { ReturnInhibition, type InhibitionOptions } from './return-inhibition.js';
import type { SalienceMap } from './salience-maps.js';

export interface SalienceOptions extends InhibitionOptions {
  readonly patch: SensorAddress;
  /** A wide sensor on the same agent. */
  readonly viewFinderId: string;
  /** Metres to which the patch senses. */
  readonly reach: number;
  readonly map: SalienceMap;
  /** How much full inhibition lowers a priority, and the standard deviation of its noise. */
  readonly inhibition: number;
  readonly noise: number;
  /** Used when nothing is within reach. */
  readonly positioning: Positioning;
  readonly random: Random;
}

/** Saccades, in one step, to the place in the view finder that is most salient and least inhibited. */
export class SaliencePolicy implements MotorPolicy {
  private readonly options: SalienceOptions;
  private readonly inhibition: ReturnInhibition;
  private readonly recovery: Recovery;
  private aimedAt: Vec3 | undefined;

  constructor(options: SalienceOptions) {
    this.options = options;
    this.inhibition = new ReturnInhibition(options);
    this.recovery = new Recovery(options.positioning);
  }

  step({ percept, state, displaced }: MotorInput): MotorCommand {
    // The aim is inhibited even if the patch found nothing there, or it would try for ever.
    const looked = this.aimedAt ? [this.aimedAt] : [];
    if (state.onObject && (displaced || !this.aimedAt)) looked.push(state.location);
    this.inhibition.step(looked);
    this.aimedAt = this.choose(percept);
    if (!this.aimedAt) return this.recovery.step(percept);
    this.recovery.cancel();
    const { patch } = this.options;
    return { actions: saccade(percept.proprioception[patch.agentId], patch, this.aimedAt) };
  }

  private choose({ observations, proprioception }: Percept): Vec3 | undefined {
    const { patch, viewFinderId, reach, map, inhibition, noise, random } = this.options;
    const agent = proprioception[patch.agentId];
    const view = observations[patch.agentId][viewFinderId];
    const viewToBody = sensorToWorld(agent, viewFinderId);
    const eye = sensorToWorld(agent, patch.sensorId).position;
    const { depth, valid } = view.depthImage();
    const salience = map(view, valid);
    let choice: Vec3 | undefined;
    let highest = -Infinity;
    for (const pixel of innerPixels(view.camera, valid)) {
      const appeal = salience[pixel] + random.normal(noise);
      if (appeal <= highest) continue;
      const place = transformPoint(viewToBody, unproject(view.camera, pixel, depth[pixel]));
      const priority = appeal - inhibition * this.inhibition.at(place);
      if (priority > highest && distance(place, eye) < reach) [choice, highest] = [place, priority];
    }
    return choice;
  }
}

/** The object's pixels. Those on its outline, where a patch would hang over, only if it has no others. */
function innerPixels({ width }: Camera, valid: Uint8Array): number[] {
  const all: number[] = [];
  for (let pixel = 0; pixel < valid.length; pixel++) if (valid[pixel]) all.push(pixel);
  const inner = all.filter((pixel) => {
    const column = pixel % width;
    if (column === 0 || column === width - 1) return false;
    return valid[pixel - 1] && valid[pixel + 1] && valid[pixel - width] && valid[pixel + width];
  });
  return inner.length > 0 ? inner : all;
}

/** The turn of the agent and the pitch of its sensors that centre a place in the body frame. */
function saccade(agent: AgentState, { agentId, sensorId }: SensorAddress, place: Vec3): Action[] {
  const sensor = agent.sensors[sensorId];
  const sight = normalize(subtract(transformPoint(invert(agent), place), sensor.position));
  const [wanted, present] = [sight, rotate(sensor.rotation, FORWARD)].map(yawAndPitch);
  const [left, up] = [wanted.yaw - present.yaw, wanted.pitch - present.pitch].map(toDegrees);
  return [
    { action: left < 0 ? 'turn_right' : 'turn_left', agentId, rotationDegrees: Math.abs(left) },
    { action: up < 0 ? 'look_down' : 'look_up', agentId, rotationDegrees: Math.abs(up) },
  ];
}
