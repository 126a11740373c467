import { compose, invert } from '../geometry/pose.js';
import { toRadians } from '../geometry/scalar.js';
import { vectorAt } from '../geometry/vector.js';
import type { SurfaceIndex } from './surface-index.js';
import { LOCATION, NORMAL } from './surfels.js';
import { Hypotheses } from './hypotheses.js';
import { PoseRefiner } from './pose-refiner.js';
import { poseTolerance } from './pose-tolerance.js';
import { ReadingFit } from './reading-fit.js';
import { Readings } from './readings.js';

const SAMPLES = 160;
/** How far a symmetry may be from the motion between two poses, each of which is a little off. */
const MAX_OFFSET = toRadians(8);

/** `different` means that some part, such as a handle, is wholly elsewhere. */
export type Likeness = 'same' | 'similar' | 'different';

/** Finds a model's symmetries from the model itself, by fitting it to a turned copy. */
export class SymmetryTest {
  private readonly index: SurfaceIndex;
  private readonly samples: Readings = new Readings([]);
  /** The motion between two poses, and the self-fit nearest to it. */
  private readonly motions: Hypotheses = new Hypotheses(2);
  private readonly refiner: PoseRefiner = new PoseRefiner();
  private readonly fit: ReadingFit = new ReadingFit();

  constructor(index: SurfaceIndex) {
    const { seeds, surfels } = index;
    this.index = index;
    for (let k = 0; k < seeds.length; k += Math.max(1, seeds.length / SAMPLES)) {
      const at = seeds[Math.floor(k)];
      this.samples.add({
        location: vectorAt(surfels, at + LOCATION),
        normal: vectorAt(surfels, at + NORMAL),
      });
    }
  }

  /** Compares the space that the model's shape fills under two hypotheses. */
  compare(hypotheses: Hypotheses, a: number, b: number): Likeness {
    const { index, samples, motions, fit } = this;
    motions.count = 0;
    motions.add(0, compose(hypotheses.bodyToModel(b), invert(hypotheses.bodyToModel(a))));
    motions.append(motions, 0);
    this.refiner.refine(index, motions, 1, samples, 4);
    const tolerance = Math.max(0.3 * index.spacing, 0.02 * index.radius);
    let [squares, strays] = [0, 0];
    for (let sample = 0; sample < samples.count; sample++) {
      const found = fit.measure(index, motions, 1, samples, sample);
      const gap = found ? Math.hypot(fit.height, fit.overhang) : Infinity;
      if (gap > 4 * tolerance) strays++;
      else squares += gap * gap;
    }
    if (strays > 0.02 * samples.count) return 'different';
    const near = motions.samePose(0, motions, 1, index.center, poseTolerance(index, MAX_OFFSET));
    return near && squares <= tolerance * tolerance * samples.count ? 'same' : 'similar';
  }
}
