import type { State } from '../../cmp/state.js';
import { createCamera } from '../../embodiment/camera.js';
import type { SensorAddress, SensorObservation } from '../../embodiment/observation.js';
import type { AgentState } from '../../embodiment/proprioception.js';
import { compose, IDENTITY, invert } from '../../geometry/pose.js';
import type { Random } from '../../geometry/random.js';
import { negate, ORIGIN, type Vec3 } from '../../geometry/vector.js';
import type { MotorCommand } from '../../motor/motor-policy.js';
import type { AddressedGoal } from '../../motor/motor-system.js';
import { lookAt } from '../../motor/placement.js';
import type { Maneuver, Positioning } from '../../motor/positioning.js';
import { wideView } from '../../sensors/image-patch.js';
import { moveFor, type SensorLengths, type SensorMove } from './moves.js';
import type { CheckedReading } from './readings.js';
import { sightingOf, type Sighting } from './sighting.js';

export interface ExternalAgentOptions extends SensorLengths {
  readonly agentId: string;
  /** The first is the one that the policy steers by. An offset is in the agent's frame. */
  readonly sensors: readonly { id: string; offset: Vec3; patchSize: number }[];
  readonly viewFinderId: string;
  readonly random: Random;
}

const BLIND: SensorObservation = {
  camera: createCamera({ width: 1, height: 1 }),
  depthImage: () => ({ depth: new Float32Array(1), valid: new Uint8Array(1) }),
  color: () => ORIGIN,
};

/**
 * Stands for an agent that the caller moves, for one episode. It turns readings into what an
 * environment would give, and the policy's commands into moves.
 */
export class ExternalAgent {
  readonly id: string;
  /** As of the last `read`. */
  state: AgentState;
  observations: Record<string, SensorObservation> = {};
  readonly sightings: Map<string, Sighting> = new Map();
  private readonly options: ExternalAgentOptions;
  private move: SensorMove | undefined;
  /** Places on the object to go back to, the latest last. */
  private readonly contacts: State[] = [];

  constructor(options: ExternalAgentOptions) {
    this.id = options.agentId;
    this.options = options;
    const mounts = options.sensors.map(({ id, offset }) => [id, { ...IDENTITY, position: offset }]);
    this.state = { ...IDENTITY, sensors: Object.fromEntries(mounts) as AgentState['sensors'] };
  }

  /** Whether the last readings were the outcome of the last move. */
  get followed(): boolean {
    return this.move !== undefined && this.sightings.get(this.move.sensorId)?.followed === true;
  }

  read(readings: ReadonlyMap<string, CheckedReading>): void {
    const { options, sightings } = this;
    sightings.clear();
    for (const { id, patchSize } of options.sensors) {
      const move = this.move?.sensorId === id ? this.move : undefined;
      const sighting = sightingOf(readings.get(id) ?? null, { ...options, move, patchSize });
      if (sighting) sightings.set(id, sighting);
    }
    const [{ id: guideId, offset }] = options.sensors;
    const guide = sightings.get(guideId);
    const finder = guide?.image && wideView(guide.image);
    const { position, rotation } = guide
      ? compose(guide.pose, { ...IDENTITY, position: negate(offset) })
      : this.state;
    const toAgent = invert({ position, rotation });
    const sensors = { ...this.state.sensors };
    for (const [id, { pose }] of sightings) sensors[id] = compose(toAgent, pose);
    sensors[options.viewFinderId] = finder ? compose(toAgent, finder.pose) : IDENTITY;
    this.state = { position, rotation, sensors };
    this.observations = { [options.viewFinderId]: finder?.observation ?? BLIND };
    for (const { id } of options.sensors) this.observations[id] = sightings.get(id)?.patch ?? BLIND;
  }

  /** @param states those of this step, by sender */
  plan(
    command: MotorCommand,
    goals: readonly AddressedGoal[],
    states: ReadonlyMap<string, State>,
  ): SensorMove | undefined {
    const guideId = this.options.sensors[0].id;
    const guide = states.get(guideId);
    if (guide?.onObject && guide.useState) this.contacts.push(guide);
    const sensorId = goals.find(({ goal }) => goal === command.pursuing)?.sensorId ?? guideId;
    const address = { agentId: this.id, sensorId };
    const moves = command.actions.length > 0;
    return (this.move = moves ? moveFor(address, this.state, command, this.options) : undefined);
  }

  /**
   * A real sensor must not sweep the room for a lost object. It aims at what the camera shows, if
   * anything; else it goes back through its contacts, each once; and then it leaves it to the caller.
   */
  positioning(inView: Positioning): Positioning {
    const { viewFinderId, sensors, range } = this.options;
    const guide: SensorAddress = { agentId: this.id, sensorId: sensors[0].id };
    const { contacts } = this;
    return function* (percept): Maneuver {
      const { valid } = percept.observations[guide.agentId][viewFinderId].depthImage();
      if (valid.includes(1)) return yield* inView(percept);
      const contact = contacts.pop();
      yield contact ? lookAt(percept, guide, contact.location, negate(contact.normal), range) : [];
      return true;
    };
  }
}
