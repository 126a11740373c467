import type { Collider, World } from '@dimforge/rapier3d-compat';
import type { Quaternion } from '../../geometry/rotation.js';
import { ORIGIN, scale, type Vec3 } from '../../geometry/vector.js';
import type { ObjectAsset } from '../object-asset.js';
import { loadRapier, toRapier, type Rapier } from './rapier.js';

/**
 * Rapier's tolerances are absolute. In metres it misses contacts between hand-sized hulls that
 * overlap by millimetres, so it is given millimetres.
 */
const UNITS_PER_METRE = 1000;

/** In Rapier's units. Hulls this near to each other touch. */
const CONTACT_GAP = 5e-5 * UNITS_PER_METRE;

/** The few vertices that span each asset's hull, in its own frame and Rapier's units. */
const hullCorners = new WeakMap<ObjectAsset, Float32Array>();

/** An object's convex hull, which keeps its rotation and scale. */
export class Hull {
  private readonly collider: Collider;

  constructor(collider: Collider) {
    this.collider = collider;
  }

  /** In metres. */
  moveTo(position: Vec3): void {
    this.collider.setTranslation(toRapier(scale(position, UNITS_PER_METRE)));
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
  add(asset: ObjectAsset, rotation: Quaternion, stretch: Vec3): Hull {
    const collider = this.colliderAround(
      this.cornersOf(asset).map((value, at) => value * stretch[at % 3]),
    );
    collider.setRotation(rotation);
    return new Hull(collider);
  }

  free(): void {
    this.world.free();
  }

  private cornersOf(asset: ObjectAsset): Float32Array {
    const corners =
      hullCorners.get(asset) ??
      this.colliderAround(
        asset.surface.vertices.map((value) => value * UNITS_PER_METRE),
      ).vertices();
    hullCorners.set(asset, corners);
    return corners;
  }

  private colliderAround(points: Float32Array): Collider {
    const { ColliderDesc, ConvexPolyhedron } = this.rapier;
    return this.world.createCollider(new ColliderDesc(new ConvexPolyhedron(points, null)));
  }
}
