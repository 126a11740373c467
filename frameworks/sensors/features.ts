import type { Features, FeatureValue } from '../cmp/state.js';
import { clamp } from '../geometry/scalar.js';
import type { Vec3 } from '../geometry/vector.js';
import { InputError } from '../input/input-error.js';
import { suggest } from '../input/suggest.js';
import { rgbToHsv } from './color.js';
import type { SurfaceExtent } from './same-surface.js';

/** What a patch sensor can be asked for. Its pose vectors and `onObject` always come too. */
export const FEATURE_NAMES = [
  'rgba',
  'hsv',
  'objectCoverage',
  'minDepth',
  'meanDepth',
  'principalCurvatures',
  'principalCurvaturesLog',
  'gaussianCurvature',
  'meanCurvature',
  'gaussianCurvatureSc',
  'meanCurvatureSc',
] as const;

export type FeatureName = (typeof FEATURE_NAMES)[number];

/** What features are derived from. A feature whose source is missing is left out. */
export interface Measurements {
  readonly color?: Vec3;
  readonly extent?: Partial<SurfaceExtent>;
  readonly curvatures?: readonly [number, number];
}

const signedLog = (value: number): number => Math.sign(value) * Math.log1p(Math.abs(value));

const signedRoot = (value: number, limit: number): number =>
  Math.sign(value) * Math.sqrt(Math.abs(clamp(value, -limit, limit)));

const FEATURES: Record<FeatureName, (from: Measurements) => FeatureValue | undefined> = {
  rgba: ({ color }) => color && [...color, 255],
  hsv: ({ color }) => color && rgbToHsv(color),
  objectCoverage: ({ extent }) => extent?.coverage,
  minDepth: ({ extent }) => extent?.minDepth,
  meanDepth: ({ extent }) => extent?.meanDepth,
  principalCurvatures: ({ curvatures }) => curvatures,
  principalCurvaturesLog: ({ curvatures: k }) => k && [signedLog(k[0]), signedLog(k[1])],
  gaussianCurvature: ({ curvatures: k }) => k && k[0] * k[1],
  meanCurvature: ({ curvatures: k }) => k && (k[0] + k[1]) / 2,
  gaussianCurvatureSc: ({ curvatures: k }) => k && signedRoot(k[0] * k[1], 4096),
  meanCurvatureSc: ({ curvatures: k }) => k && signedRoot((k[0] + k[1]) / 2, 256),
};

export const needsColor = (name: FeatureName): boolean => name === 'rgba' || name === 'hsv';

export const needsExtent = (name: FeatureName): boolean =>
  name === 'objectCoverage' || name === 'minDepth' || name === 'meanDepth';

export function deriveFeatures(names: readonly FeatureName[], from: Measurements): Features {
  const features: Record<string, FeatureValue> = {};
  for (const name of names) {
    const value = FEATURES[name](from);
    if (value !== undefined) features[name] = value;
  }
  return features;
}

/** @throws InputError for the first name that is not a feature */
export function checkFeatureNames(names: readonly string[], sensorModuleId: string): void {
  const unknown = names.find((name) => !Object.hasOwn(FEATURES, name));
  if (unknown === undefined) return;
  throw new InputError(
    `Sensor module "${sensorModuleId}" has no feature "${unknown}". ${suggest(unknown, FEATURE_NAMES)}`,
  );
}
