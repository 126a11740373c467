import type { Collider, ColliderDesc, RigidBody, Vector, World } from '@dimforge/rapier3d-compat';
import type { MotionType } from '../../embodiment/embodied-environment.js';
import type { Pose } from '../../geometry/pose.js';
import { NO_ROTATION, rotationBetween, type Quaternion } from '../../geometry/rotation.js';
import {
  diagonalOf,
  distance,
  isVector,
  length,
  ORIGIN,
  scale,
  times,
  type Vec3,
} from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import type { RigidObject } from '../scenes/rigid-object.js';
import { toRapier, type Rapier } from './rapier.js';
import { feetOf, shapesOf, toUnits, UNITS_PER_METRE } from './shapes.js';

export interface Material {
  readonly friction: number;
  readonly restitution: number;
}

export const fromRapier = ({ x, y, z }: Vector, factor: number = 1): Vec3 =>
  scale([x, y, z], factor);

export const toMetres = (vector: Vector): Vec3 => fromRapier(vector, 1 / UNITS_PER_METRE);

/** An object's twin in Rapier's world, for as long as its motion type stays the same. */
export class Body {
  readonly object: RigidObject;
  readonly motionType: MotionType;
  readonly rigid: RigidBody;
  readonly colliders: readonly Collider[];
  /** Metres from its centre of mass that it does not reach beyond. */
  readonly radius: number;
  /** What the object said when the two last agreed. */
  private known: { pose?: Pose; linear?: Vec3; angular?: Vec3 } = {};

  constructor(rapier: Rapier, world: World, object: RigidObject, material: Material) {
    const { RigidBodyDesc, CoefficientCombineRule } = rapier;
    const { config } = object.prefab;
    const kinds = {
      static: 'fixed',
      kinematic: 'kinematicVelocityBased',
      dynamic: 'dynamic',
    } as const;
    if (object.motionType === 'dynamic' && !(Number(config.get('mass')) > 0)) {
      throw new InputError(
        `"${object.handle}" has no mass. Give it one, or do not make it dynamic.`,
      );
    }
    this.object = object;
    this.motionType = object.motionType;
    this.rigid = world.createRigidBody(RigidBodyDesc[kinds[object.motionType]]());
    const collidable = config.get('is_collidable', 'boolean');
    const attach = (shape: ColliderDesc): Collider => {
      // Habitat's coefficients are chosen for Bullet, which multiplies those of the two bodies.
      shape.setFriction(material.friction).setFrictionCombineRule(CoefficientCombineRule.Multiply);
      shape.setRestitution(material.restitution);
      shape.setRestitutionCombineRule(CoefficientCombineRule.Multiply);
      return world.createCollider(shape.setSensor(!collidable), this.rigid);
    };
    const colliders = shapesOf(rapier, object).map(attach);
    this.colliders = collidable ? colliders : [];
    this.radius = radiusOf(object);
    if (object.motionType !== 'dynamic') return;
    this.makeDynamic(colliders);
    if (colliders.length > 1 || colliders[0].shapeType() !== rapier.ShapeType.ConvexPolyhedron)
      return;
    for (const foot of feetOf(rapier, colliders[0].vertices())) attach(foot.setDensity(0));
  }

  /** Tells Rapier what has been changed from outside. Returns whether anything was. */
  push(): boolean {
    const { object, rigid, known } = this;
    const { pose, linearVelocity: linear, angularVelocity: angular } = object;
    if (pose === known.pose && linear === known.linear && angular === known.angular) return false;
    if (!isVector(linear) || !isVector(angular)) {
      throw new InputError(`Each velocity of "${object.handle}" must be three finite numbers.`);
    }
    rigid.setTranslation(toUnits(pose.position), true);
    rigid.setRotation(pose.rotation, true);
    rigid.setLinvel(toUnits(linear), true);
    rigid.setAngvel(toRapier(angular), true);
    this.known = { pose, linear, angular };
    return true;
  }

  /** Tells the object where Rapier has taken it. */
  pull(): void {
    const { object, rigid, motionType } = this;
    const standing = length(object.linearVelocity) + length(object.angularVelocity) === 0;
    if (motionType === 'static' || (motionType === 'kinematic' && standing)) return;
    object.pose = { position: toMetres(rigid.translation()), rotation: rigid.rotation() };
    if (motionType === 'dynamic') {
      object.linearVelocity = toMetres(rigid.linvel());
      object.angularVelocity = fromRapier(rigid.angvel());
    }
    const { pose, linearVelocity: linear, angularVelocity: angular } = object;
    this.known = { pose, linear, angular };
  }

  /** The most that any point of it can have moved from a pose, in metres. */
  movedSince({ position, rotation }: Pose): number {
    const { object, radius } = this;
    return (
      distance(position, object.position) + radius * rotationBetween(rotation, object.rotation)
    );
  }

  /** The mass is the template's and sits at the origin. The shapes give the inertia, unless it does. */
  private makeDynamic(colliders: readonly Collider[]): void {
    const { rigid } = this;
    const { config } = this.object.prefab;
    const mass = config.get('mass', 'double');
    const [inertia, axes] = this.inertiaFor(mass);
    for (const collider of colliders) collider.setDensity(0);
    rigid.setAdditionalMassProperties(mass, toRapier(ORIGIN), toRapier(inertia), axes, true);
    rigid.recomputeMassPropertiesFromColliders();
    rigid.setLinearDamping(config.get('linear_damping', 'double'));
    rigid.setAngularDamping(config.get('angular_damping', 'double'));
    // A falling object passes through a thin table between two steps unless its path is swept.
    rigid.enableCcd(true);
  }

  /** The principal moments, in Rapier's units, and their axes. */
  private inertiaFor(mass: number): [Vec3, Quaternion] {
    const { rigid, object, radius } = this;
    const given = object.prefab.config.get('inertia', 'vec3');
    if (length(given) > 0) return [scale(given, UNITS_PER_METRE ** 2), NO_ROTATION];
    rigid.recomputeMassPropertiesFromColliders();
    const ofShapes = fromRapier(rigid.principalInertia(), mass / rigid.mass());
    if (isVector(ofShapes)) return [ofShapes, rigid.principalInertiaLocalFrame()];
    // Shapes without volume count as a ball.
    return [scale([1, 1, 1], 0.4 * mass * (radius * UNITS_PER_METRE) ** 2), NO_ROTATION];
  }
}

function radiusOf({ prefab, scale: size }: RigidObject): number {
  const stretch = Math.max(...size.map(Math.abs));
  const farthest = (prefab.collision ?? []).reduce(
    (most, piece) => piece.reduce((sofar, value) => Math.max(sofar, Math.abs(value)), most),
    0,
  );
  const drawn =
    length(times(prefab.center, size)) + (stretch * diagonalOf(prefab.asset.bounds)) / 2;
  return Math.max(drawn, Math.sqrt(3) * farthest * stretch);
}
