import { transformPoint, type Pose } from '../geometry/pose.js';
import { rotate } from '../geometry/rotation.js';
import { isVector, type Vec3 } from '../geometry/vector.js';
import { suggest } from '../input/suggest.js';

/**
 * From a sensor module: the surface normal, then the directions of the larger and the smaller
 * signed curvature. From a learning module: the rows of the body-to-model rotation.
 */
export type PoseVectors = readonly [Vec3, Vec3, Vec3];

export type FeatureValue = number | readonly number[];
export type Features = Readonly<Partial<Record<string, FeatureValue>>>;

/** What turns with the object. */
export interface MorphologicalFeatures {
  readonly poseVectors: PoseVectors;
  /** False where the last two pose vectors could turn about the first, as on a plane or a ball. */
  readonly poseFullyDefined: boolean;
  readonly onObject: boolean;
}

export interface StateFields {
  /** Metres, in the body frame that all modules share. */
  readonly location: Vec3;
  readonly morphologicalFeatures: MorphologicalFeatures;
  /** What does not turn with the object: colour, curvature and the like. */
  readonly nonMorphologicalFeatures: Features;
  /** In [0, 1]: how much this counts. A learning module ignores a State of confidence 0. */
  readonly confidence: number;
  /** Whether a learning module should take this in. The motor system reads it either way. */
  readonly useState: boolean;
  readonly senderId: string;
  readonly senderType: 'SM' | 'LM';
  /** From the sender's previous location to this one. */
  readonly displacement?: Vec3;
  /** That move's length and three angles; see `pointPairFeature`. */
  readonly ppf?: readonly number[];
}

/** Features at a pose: the one message that sensor and learning modules send. Immutable. */
export class State implements StateFields {
  readonly location: Vec3;
  readonly morphologicalFeatures: MorphologicalFeatures;
  readonly nonMorphologicalFeatures: Features;
  readonly confidence: number;
  readonly useState: boolean;
  readonly senderId: string;
  readonly senderType: 'SM' | 'LM';
  readonly displacement?: Vec3;
  readonly ppf?: readonly number[];

  /** @throws TypeError naming the first field that is not valid */
  constructor(fields: StateFields) {
    validate(fields);
    this.location = fields.location;
    this.morphologicalFeatures = fields.morphologicalFeatures;
    this.nonMorphologicalFeatures = fields.nonMorphologicalFeatures;
    this.confidence = fields.confidence;
    this.useState = fields.useState;
    this.senderId = fields.senderId;
    this.senderType = fields.senderType;
    this.displacement = fields.displacement;
    this.ppf = fields.ppf;
  }

  get onObject(): boolean {
    return this.morphologicalFeatures.onObject;
  }

  get poseVectors(): PoseVectors {
    return this.morphologicalFeatures.poseVectors;
  }

  /** Only a sensor module's State has one. */
  get normal(): Vec3 {
    return this.surfaceFrame('normal')[0];
  }

  /** Only a sensor module's State has them. */
  get curvatureDirections(): readonly [Vec3, Vec3] {
    const [, first, second] = this.surfaceFrame('curvature directions');
    return [first, second];
  }

  /** A feature of either kind, by name. @throws RangeError if this State does not have it */
  feature(name: string): FeatureValue | PoseVectors | boolean {
    const all: Partial<Record<string, FeatureValue | PoseVectors | boolean>> = {
      ...this.nonMorphologicalFeatures,
      ...this.morphologicalFeatures,
    };
    const value = Object.hasOwn(all, name) ? all[name] : undefined;
    if (value !== undefined) return value;
    throw new RangeError(`State has no feature "${name}". ${suggest(name, Object.keys(all))}`);
  }

  with(changes: Partial<StateFields>): State {
    return new State({ ...(this as StateFields), ...changes });
  }

  withDisplacement(displacement: Vec3, ppf?: readonly number[]): State {
    return this.with({ displacement, ppf });
  }

  /** The same State, as seen in another frame. */
  transformed(bodyToOther: Pose): State {
    const poseVectors = rotatePoseVectors(this.poseVectors, bodyToOther);
    return this.with({
      location: transformPoint(bodyToOther, this.location),
      morphologicalFeatures: { ...this.morphologicalFeatures, poseVectors },
      displacement: this.displacement && rotate(bodyToOther.rotation, this.displacement),
    });
  }

  private surfaceFrame(wanted: string): PoseVectors {
    if (this.senderType === 'SM') return this.poseVectors;
    throw new TypeError(`A State from the learning module "${this.senderId}" has no ${wanted}.`);
  }
}

export function rotatePoseVectors(
  vectors: PoseVectors,
  { rotation }: Pick<Pose, 'rotation'>,
): PoseVectors {
  return [rotate(rotation, vectors[0]), rotate(rotation, vectors[1]), rotate(rotation, vectors[2])];
}

/** @throws TypeError unless the condition holds */
export function requireField(holds: boolean, field: string, expected: string): void {
  if (!holds) throw new TypeError(`${field} must be ${expected}.`);
}

/** Checks the fields that every message has. They are unknown because JavaScript can send anything. */
export function validateMessage(
  kind: string,
  fields: Record<'confidence' | 'useState' | 'senderId' | 'senderType', unknown>,
  senderTypes: readonly string[],
): void {
  const { confidence, useState, senderId, senderType } = fields;
  const inRange = typeof confidence === 'number' && confidence >= 0 && confidence <= 1;
  if (!inRange) requireField(false, `${kind}.confidence`, 'a number from 0 to 1');
  if (typeof useState !== 'boolean') requireField(false, `${kind}.useState`, 'true or false');
  if (typeof senderId !== 'string' || !senderId) requireField(false, `${kind}.senderId`, 'a name');
  if (!senderTypes.some((type) => type === senderType)) {
    requireField(false, `${kind}.senderType`, senderTypes.join(' or '));
  }
}

function validate(fields: StateFields): void {
  validateMessage('State', fields, ['SM', 'LM']);
  requireField(isVector(fields.location), 'State.location', 'three finite numbers');
  const { poseVectors, poseFullyDefined, onObject } = Object(
    fields.morphologicalFeatures,
  ) as Record<string, unknown>;
  requireField(
    Array.isArray(poseVectors) && poseVectors.length === 3 && poseVectors.every(isVector),
    'State.morphologicalFeatures.poseVectors',
    'three vectors of three finite numbers',
  );
  requireField(
    typeof poseFullyDefined === 'boolean' && typeof onObject === 'boolean',
    'State.morphologicalFeatures.poseFullyDefined and onObject',
    'true or false',
  );
  const features: unknown = fields.nonMorphologicalFeatures;
  requireField(
    typeof features === 'object' &&
      features !== null &&
      Object.values(features).every(isFeatureValue),
    'State.nonMorphologicalFeatures',
    'an object of finite numbers, or of lists of them',
  );
  requireField(
    fields.displacement === undefined || isVector(fields.displacement),
    'State.displacement',
    'three finite numbers',
  );
}

function isFeatureValue(value: unknown): boolean {
  return Array.isArray(value) ? value.every(Number.isFinite) : Number.isFinite(value);
}
