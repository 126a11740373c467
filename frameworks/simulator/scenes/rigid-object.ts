import type { MotionType, ObjectPlacement } from '../../embodiment/embodied-environment.js';
import { transformPoint, type Pose } from '../../geometry/pose.js';
import { NO_ROTATION, unitQuaternion, type Quaternion } from '../../geometry/rotation.js';
import { isVector, ORIGIN, times, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import { suggest } from '../../input/suggest.js';
import type { Configuration } from '../configuration/configuration.js';
import type { SceneObject } from '../render/scene.js';
import type { Prefab } from './prefab.js';

/** The position is that of the centre of mass, and the scale multiplies the template's. */
export interface Placement extends Pick<
  ObjectPlacement,
  'position' | 'rotation' | 'scale' | 'semanticId' | 'motionType'
> {
  /** Merged over the template's. */
  readonly userDefined?: Configuration;
}

const LARGEST_SEMANTIC_ID = 0xffff;
const MOTION_TYPES: readonly string[] = ['static', 'kinematic', 'dynamic'];

export function poseOf({ position = ORIGIN, rotation = NO_ROTATION }: Partial<Pose>): Pose {
  return { position, rotation: unitQuaternion(rotation.w, rotation.x, rotation.y, rotation.z) };
}

export function isFinitePose({ position, rotation: { w, x, y, z } }: Pose): boolean {
  return Number.isFinite(position[0] + position[1] + position[2] + w + x + y + z);
}

/** One object in a scene. Its own frame has its origin at the centre of mass. */
export class RigidObject {
  /** The prefab's name and a number, as in `chair:0`. */
  readonly handle: string;
  readonly prefab: Prefab;
  /** The template's times the placement's. */
  readonly scale: Vec3;
  readonly semanticId: number;
  readonly userDefined: Configuration;
  /** Metres and radians a second, in the world's axes. A static object ignores them. */
  linearVelocity: Vec3 = ORIGIN;
  angularVelocity: Vec3 = ORIGIN;
  private motion: MotionType;
  private current: Pose;
  private drawn: SceneObject | undefined;

  constructor(handle: string, prefab: Prefab, placement: Placement) {
    const { config, name } = prefab;
    const { scale = [1, 1, 1], userDefined, motionType = 'kinematic' } = placement;
    const semanticId = placement.semanticId ?? Number(config.get('semantic_id') ?? 0);
    this.handle = handle;
    this.prefab = prefab;
    this.current = poseOf(placement);
    this.scale = times(config.get('scale', 'vec3'), scale);
    if (!isFinitePose(this.current) || !isVector(scale) || this.scale.includes(0)) {
      throw new InputError(
        `Cannot place "${name}". Give it a finite pose, and a scale without zeros.`,
      );
    }
    checkSemanticId(name, semanticId, 0);
    this.semanticId = semanticId;
    this.motion = checkedMotion(motionType);
    this.userDefined = config.getSubconfig('user_defined');
    if (userDefined) this.userDefined.merge(userDefined);
  }

  get motionType(): MotionType {
    return this.motion;
  }

  set motionType(motionType: MotionType) {
    this.motion = checkedMotion(motionType);
  }

  /** From its own frame into the world's. */
  get pose(): Pose {
    return this.current;
  }

  set pose(pose: Pose) {
    const tidy = poseOf(pose);
    if (!isFinitePose(tidy)) throw new InputError(`Give "${this.handle}" a finite pose.`);
    this.current = tidy;
    this.drawn = undefined;
  }

  get position(): Vec3 {
    return this.current.position;
  }

  set position(position: Vec3) {
    this.pose = { ...this.current, position };
  }

  get rotation(): Quaternion {
    return this.current.rotation;
  }

  set rotation(rotation: Quaternion) {
    this.pose = { ...this.current, rotation };
  }

  /** As it stands now. Later moves leave the result as it is. */
  snapshot(): SceneObject {
    const { prefab, scale, semanticId, current } = this;
    return (this.drawn ??= {
      position: transformPoint(current, times(prefab.center, scale)),
      rotation: current.rotation,
      asset: prefab.asset,
      scale,
      semanticId,
      flat: prefab.flat,
    });
  }
}

export function checkSemanticId(name: string, semanticId: number, least: number): void {
  if (Number.isInteger(semanticId) && semanticId >= least && semanticId <= LARGEST_SEMANTIC_ID)
    return;
  throw new InputError(
    `"${name}" has the semantic id ${semanticId}. Use a whole number from ${least} to ${LARGEST_SEMANTIC_ID}.`,
  );
}

function checkedMotion(motionType: MotionType): MotionType {
  if (MOTION_TYPES.includes(motionType)) return motionType;
  throw new InputError(
    `There is no motion type "${motionType}". ${suggest(motionType, MOTION_TYPES)}`,
  );
}
