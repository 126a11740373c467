import type { Collider, World } from '@dimforge/rapier3d-compat';
import type { Quaternion } from '../../geometry/rotation.js';
import { ORIGIN, type Vec3 } from '../../geometry/vector.js';
import type { ObjectAsset } from '../object-asset.js';
import { loadRapier, toRapier, type Rapier } from './rapier.js';

/** Metres. Hulls this near to each other touch. It is well above Rapier's rounding. */
const CONTACT_GAP = 5e-5;

/** The few vertices that span each asset's hull, in the object's frame. */
const hullCorners = new WeakMap<ObjectAsset, Float32Array>();

/** An object's convex hull, which keeps its rotation and scale. */
export class Hull {
  private readonly collider: Collider;

  constructor(collider: Collider) {
    this.collider = collider;
  }

  moveTo(position: Vec3): void {
    this.collider.setTranslation(toRapier(position));
  }

  touches(other: Hull): boolean {
    return this.collider.contactCollider(other.collider, CONTACT_GAP) !== null;
  }
}

/** Convex hulls for contact queries. They live in WebAssembly memory until `free` is called. */
export class HullSpace {
  private readonly rapier: Rapier;
  private readonly world: World;

  private constructor(rapier: Rapier) {
    this.rapier = rapier;
    this.world = new rapier.World(toRapier(ORIGIN));
  }

  static async create(): Promise<HullSpace> {
    return new HullSpace(await loadRapier());
  }

  /** The hull starts at the origin. */
  add(asset: ObjectAsset, rotation: Quaternion, scale: Vec3): Hull {
    const collider = this.colliderAround(
      this.cornersOf(asset).map((value, at) => value * scale[at % 3]),
    );
    collider.setRotation(rotation);
    return new Hull(collider);
  }

  free(): void {
    this.world.free();
  }

  private cornersOf(asset: ObjectAsset): Float32Array {
    const corners =
      hullCorners.get(asset) ?? this.colliderAround(asset.surface.vertices).vertices();
    hullCorners.set(asset, corners);
    return corners;
  }

  private colliderAround(points: Float32Array): Collider {
    const { ColliderDesc, ConvexPolyhedron } = this.rapier;
    return this.world.createCollider(new ColliderDesc(new ConvexPolyhedron(points, null)));
  }
}
