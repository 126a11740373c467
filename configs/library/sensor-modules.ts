import { z } from 'zod';
import type { State } from '../../frameworks/cmp/state.js';
import type { Percept, SensorAddress } from '../../frameworks/embodiment/observation.js';
import type { ImageTransform } from '../../frameworks/environments/transforms.js';
import { IDENTITY } from '../../frameworks/geometry/pose.js';
import { Random } from '../../frameworks/geometry/random.js';
import { ORIGIN } from '../../frameworks/geometry/vector.js';
import { spreadable } from '../../frameworks/input/spreadable.js';
import { checkedImage, type CameraImage } from '../../frameworks/sensors/camera-image.js';
import { patchAt, withoutColor } from '../../frameworks/sensors/image-patch.js';
import type { SensingContext, SensorModule } from '../../frameworks/sensors/sensor-module.js';
import { buildRig } from '../assembly/rig.js';
import { buildSensor, transformsOf } from '../assembly/sensing.js';
import { agentSchema, policySchema, sensorSchema } from '../body-schema.js';
import { choice, positive, section, text } from '../schema-parts.js';
import { checkedOptions, optionsLayer } from './options.js';

const UNPROMPTED: SensingContext = { motorOnly: false, attending: false };

const { shape } = sensorSchema;

const optionsSchema = section({
  ...shape,
  plugin: z.null({ error: 'is for experiments. Wrap the module yourself' }).default(null),
  /** Null passes every State on. */
  filter: shape.filter.unwrap().default(null),
  id: text.default('patch'),
  /** Whose sensor of that id `step` reads. */
  agentId: text.default('agent_id_0'),
  /** An eye, or a fingertip that also feels what is beside its centre. */
  type: choice(['distant', 'surface']).default('distant'),
  /** Metres. Null is no limit for an eye, and 5 cm for a fingertip. */
  reach: positive.nullable().default(null),
  /** Of `noise` and `transforms`. */
  seed: z.int().default(0),
});

/** The keys of a config's `sensor` section, and a few that an experiment has elsewhere. */
export type SensorOptions = z.input<typeof optionsSchema>;

/** @throws InputError naming the key that is wrong */
export function createSensorModule(options?: SensorOptions): PatchSM {
  return new PatchSM(options);
}

/** Turns a patch of depth and colour into a State: a point, its normal, curvatures and colour. */
export class PatchSM implements SensorModule {
  readonly id: string;
  private readonly address: SensorAddress;
  private readonly size: number;
  private readonly module: SensorModule;
  private readonly transform: ImageTransform;
  private readonly random: Random;

  constructor(options: SensorOptions = {}) {
    const source = 'createSensorModule';
    const keys = checkedOptions(optionsSchema, optionsLayer(options, source), source);
    const { id, agentId, type, reach, seed } = keys;
    const wired = { id, offset: ORIGIN, sensor: keys };
    const [body, policy] = [agentSchema.parse({ type }), policySchema.parse({})];
    const agent = { id: agentId, agent: body, policy, sensors: [wired] };
    const rig = buildRig(agent, 1, ORIGIN);
    const limit = reach ?? (type === 'surface' ? rig.reach : Infinity);
    this.id = id;
    this.address = rig.patch;
    this.size = keys.resolution;
    this.random = new Random(seed, id);
    this.module = buildSensor(wired, { ...rig, reach: limit }, this.random.fork('noise')).module;
    this.transform = transformsOf(agent);
    spreadable(this);
  }

  /**
   * The surface at `image.at`, or else on the optical axis, in the body frame. Where there is none,
   * or too little to fit, the State's `useState` is false.
   * @throws InputError
   */
  sense(image: CameraImage): State {
    const { address, random, id } = this;
    const checked = checkedImage(image, 'sense');
    const { cx, cy } = checked.intrinsics;
    const { observation, pose } = patchAt(checked, checked.at ?? [cx, cy], this.size);
    const percept = {
      observations: {
        [address.agentId]: { [id]: this.transform(observation, { address, random }) },
      },
      proprioception: { [address.agentId]: { ...pose, sensors: { [id]: IDENTITY } } },
    };
    const state = this.step(percept, UNPROMPTED);
    return checked.rgb ? state : withoutColor(state);
  }

  /** As a part of an experiment, whose environment gives the percept. An image goes to `sense`. */
  step(input: Percept | CameraImage, context: SensingContext = UNPROMPTED): State {
    return 'observations' in Object(input)
      ? this.module.step(input as Percept, context)
      : this.sense(input as CameraImage);
  }
}

/** An eye: it senses at any distance. */
export class HabitatDistantPatchSM extends PatchSM {
  constructor(options?: Omit<SensorOptions, 'type'>) {
    super({ ...options, type: 'distant' });
  }
}

/** A fingertip: it senses only what is within reach. */
export class HabitatSurfacePatchSM extends PatchSM {
  constructor(options?: Omit<SensorOptions, 'type'>) {
    super({ ...options, type: 'surface' });
  }
}

/** Clears `useState` until the readings have changed by as much as `filter` says. */
export class FeatureChangeSM extends PatchSM {
  constructor(options?: SensorOptions) {
    super({ ...options, filter: options?.filter ?? {} });
  }
}
