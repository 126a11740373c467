import type { Recognition } from '../frameworks/cmp/verdict.js';
import type { Percept, SensorObservation } from '../frameworks/embodiment/observation.js';
import { sensorToWorld } from '../frameworks/embodiment/proprioception.js';
import type { Pose } from '../frameworks/geometry/pose.js';
import { toEuler } from '../frameworks/geometry/rotation.js';
import { range } from '../frameworks/geometry/scalar.js';
import type { Vec3 } from '../frameworks/geometry/vector.js';
import type { LearningModule } from '../frameworks/learning/learning-module.js';
import type { Monty, MontyStep } from '../frameworks/monty/monty.js';

/* What a detailed log holds beyond the trace. Field names are those of the file. */

export interface DetailOptions {
  /** Whether to keep every step, or only the last that each module took in. */
  readonly everyStep: boolean;
  readonly rawObservations: boolean;
}

interface Hypothesis {
  readonly object: string;
  readonly evidence: number;
  /** The object's, in the world. */
  readonly position: Vec3;
  readonly rotation: Vec3;
}

export interface Belief {
  readonly step: number;
  readonly evidences: Readonly<Record<string, number>>;
  readonly hypotheses: readonly Hypothesis[];
}

/** Images are lists of rows from the top. Depth is in metres, and null where nothing was seen. */
export interface RawObservation {
  readonly step: number;
  readonly sensor_pose: Pose;
  readonly depth: readonly (readonly (number | null)[])[];
  readonly rgb: readonly (readonly Vec3[])[];
}

/** By module id. */
export interface Details {
  readonly beliefs: ReadonlyMap<string, readonly Belief[]>;
  readonly images: ReadonlyMap<string, readonly RawObservation[]>;
}

const MAX_HYPOTHESES = 50;
/** In one episode: a thousand patches, which make a line of about 90 MB. */
const MAX_PIXELS = 1000 * 64 * 64;

/** Notes what the modules believe and see while they match. Looking changes nothing that they do. */
export class DetailRecorder implements Details {
  readonly beliefs: Map<string, Belief[]> = new Map();
  readonly images: Map<string, RawObservation[]> = new Map();
  private readonly monty: Monty;
  private readonly options: DetailOptions;
  private pixels: number = 0;
  private matching: boolean = true;

  constructor(monty: Monty, options: DetailOptions) {
    this.monty = monty;
    this.options = options;
  }

  note(step: number, { states, learners }: MontyStep, percept: Percept): void {
    if (!this.matching) return;
    const { parts, clock } = this.monty;
    this.matching = clock.phase === 'matching';
    for (const { module } of parts.learners)
      if (learners.includes(module.id)) this.keep(this.beliefs, module.id, believed(module, step));
    if (!this.options.rawObservations) return;
    for (const { module, address } of parts.sensors) {
      // Reading an image that no module has read would render it, and use up random numbers.
      if (!states.get(module.id)?.useState) continue;
      const image = percept.observations[address.agentId][address.sensorId];
      if (this.options.everyStep) this.pixels += image.camera.width * image.camera.height;
      if (this.pixels > MAX_PIXELS) return;
      const pose = sensorToWorld(percept.proprioception[address.agentId], address.sensorId);
      this.keep(this.images, module.id, { step, sensor_pose: pose, ...pixelsOf(image) });
    }
  }

  private keep<Item>(lists: Map<string, Item[]>, id: string, item: Item): void {
    const list = (this.options.everyStep && lists.get(id)) || [];
    list.push(item);
    lists.set(id, list);
  }
}

function believed(module: LearningModule, step: number): Belief {
  const { possibleMatches } = module.verdict();
  const describe = ({ object, evidence, objectToBody }: Recognition): Hypothesis => ({
    object,
    evidence,
    position: objectToBody.position,
    rotation: toEuler(objectToBody.rotation),
  });
  return {
    step,
    evidences: Object.fromEntries(
      module.evidenceByObject?.() ??
        possibleMatches.map(({ object, evidence }): [string, number] => [object, evidence]),
    ),
    hypotheses: (module.hypotheses?.() ?? possibleMatches).slice(0, MAX_HYPOTHESES).map(describe),
  };
}

function pixelsOf(image: SensorObservation): Pick<RawObservation, 'depth' | 'rgb'> {
  const { width, height } = image.camera;
  const { depth, valid } = image.depthImage();
  const rows = <Value>(valueAt: (pixel: number) => Value): Value[][] =>
    range(height).map((y) => range(width).map((x) => valueAt(y * width + x)));
  return {
    depth: rows((pixel) => (valid[pixel] ? Math.round(depth[pixel] * 1e6) / 1e6 : null)),
    rgb: rows((pixel): Vec3 => {
      const [red, green, blue] = image.color(pixel);
      return [Math.round(red), Math.round(green), Math.round(blue)];
    }),
  };
}
