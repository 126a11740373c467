import type { OrientedPoint } from '../cmp/point-pair.js';
import type { State } from '../cmp/state.js';
import { range } from '../geometry/scalar.js';
import { distance, vectorAt, type Vec3 } from '../geometry/vector.js';
import { componentsOf, isCircular } from '../memory/node-table.js';
import type { FeatureComponent } from './surfels.js';

/** A reading is a location, a normal, and then its feature components, NaN where absent. */
export const READING_FEATURES = 6;

/** What has been sensed, in the body frame, as one flat array. */
export class Readings {
  readonly components: readonly FeatureComponent[];
  /** 1 for each component that wraps round. */
  readonly circular: Uint8Array;
  readonly stride: number;
  /** In [0, 1]: how sure each is to be a true reading of the object. */
  readonly confidences: number[] = [];
  /** For each component, an error that all the readings share, such as a camera's exposure. */
  readonly biases: Float64Array;
  values: Float64Array;
  count: number = 0;
  /** Square metres of variance in their locations, beyond what an index allows for. */
  extraVariance: number = 0;

  constructor(components: readonly FeatureComponent[]) {
    this.components = components;
    this.circular = Uint8Array.from(components, (c) => Number(isCircular(c.feature, c.component)));
    this.biases = new Float64Array(components.length);
    this.stride = READING_FEATURES + components.length;
    this.values = new Float64Array(32 * this.stride);
  }

  addState(state: State): void {
    const features = this.components.map(
      ({ feature, component }) =>
        componentsOf(state.nonMorphologicalFeatures[feature] ?? []).at(component) ?? NaN,
    );
    this.add(
      { location: state.location, normal: state.poseVectors[0] },
      features,
      state.confidence,
    );
  }

  /** Makes room for one more, and returns its offset in `values`, which may be a new array. */
  addBlank(confidence: number = 1): number {
    this.confidences[this.count] = confidence;
    const at = this.stride * this.count++;
    if (at === this.values.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.values);
      this.values = larger;
    }
    return at;
  }

  add(
    { location, normal }: OrientedPoint,
    features: ArrayLike<number> = [],
    confidence: number = 1,
  ): void {
    const at = this.addBlank(confidence);
    this.values.set(location, at);
    this.values.set(normal, at + 3);
    this.values.set(features, at + READING_FEATURES);
  }

  location(reading: number): Vec3 {
    return vectorAt(this.values, this.stride * reading);
  }

  distancesTo(point: Vec3): number[] {
    return range(this.count).map((reading) => distance(this.location(reading), point));
  }

  normal(reading: number): Vec3 {
    return vectorAt(this.values, this.stride * reading + 3);
  }
}
