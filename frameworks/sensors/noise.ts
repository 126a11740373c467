import {
  rotatePoseVectors,
  type Features,
  type FeatureValue,
  type MorphologicalFeatures,
  type State,
} from '../cmp/state.js';
import type { Random } from '../geometry/random.js';
import { fromEuler } from '../geometry/rotation.js';
import { clamp } from '../geometry/scalar.js';
import { add } from '../geometry/vector.js';
import type { SensorModule } from './sensor-module.js';

export interface SensorNoise {
  /** The deviation along each axis, in metres. */
  readonly location?: number;
  /**
   * The deviation of each component, by feature name; names that a State lacks are skipped.
   * `poseVectors` is degrees about each axis, and `poseFullyDefined` the chance of a flip.
   */
  readonly features?: Partial<Record<string, number>>;
}

type Amounts = NonNullable<SensorNoise['features']>;

/** The amounts in Monty's noisy benchmarks. */
export const BENCHMARK_NOISE: SensorNoise = {
  location: 0.002,
  features: { poseVectors: 2, hsv: 0.1, principalCurvaturesLog: 0.1, poseFullyDefined: 0.01 },
};

/** Disturbs every on-object State, motor-only ones too, so that no policy sees a clean value. */
export function withNoise(module: SensorModule, noise: SensorNoise, random: Random): SensorModule {
  const { location = 0, features = {} } = noise;
  return {
    id: module.id,
    step: (percept, context): State => {
      const state = module.step(percept, context);
      if (!state.onObject) return state;
      return state.with({
        location: add(state.location, random.normalVector(location)),
        morphologicalFeatures: disturbPose(state.morphologicalFeatures, features, random),
        nonMorphologicalFeatures: disturbFeatures(state.nonMorphologicalFeatures, features, random),
      });
    },
  };
}

function disturbPose(
  { poseVectors, poseFullyDefined, onObject }: MorphologicalFeatures,
  { poseVectors: degrees = 0, poseFullyDefined: flipChance = 0 }: Amounts,
  random: Random,
): MorphologicalFeatures {
  const rotation = fromEuler(random.normalVector(degrees));
  return {
    poseVectors: rotatePoseVectors(poseVectors, { rotation }),
    poseFullyDefined: poseFullyDefined !== random.chance(flipChance),
    onObject,
  };
}

function disturbFeatures(features: Features, amounts: Amounts, random: Random): Features {
  const noisy = { ...features };
  for (const name of Object.keys(features)) {
    const [value, deviation] = [features[name], amounts[name]];
    if (value !== undefined && deviation) noisy[name] = disturb(name, value, deviation, random);
  }
  return noisy;
}

function disturb(name: string, value: FeatureValue, amount: number, random: Random): FeatureValue {
  if (typeof value === 'number') return value + random.normal(amount);
  const noisy = value.map((component) => component + random.normal(amount));
  // As in Monty, so that benchmarks compare: hue is clamped, not wrapped, and the rest unbounded.
  if (name === 'hsv') noisy[0] = clamp(noisy[0], 0, 1);
  return noisy;
}
