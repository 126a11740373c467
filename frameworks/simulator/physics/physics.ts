import type { World } from '@dimforge/rapier3d-compat';
import {
  along,
  distance,
  isVector,
  length,
  negate,
  normalize,
  ORIGIN,
  scale,
  type Vec3,
} from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import type { Configuration } from '../configuration/configuration.js';
import { defaultsOf } from '../configuration/schema.js';
import type { RigidObjectManager } from '../scenes/rigid-object-manager.js';
import type { RigidObject } from '../scenes/rigid-object.js';
import { KINDS } from '../scenes/schemas.js';
import { Body, fromRapier, toMetres } from './body.js';
import { loadRapier, toRapier, type Rapier } from './rapier.js';
import { toUnits, UNITS_PER_METRE } from './shapes.js';

/** Where a ray first meets an object or the stage. All is in the world, in metres. */
export interface RayHit {
  readonly object: RigidObject;
  readonly distance: number;
  readonly point: Vec3;
  readonly normal: Vec3;
}

/** The deepest point at which another object, or the stage, touches an object. */
export interface Contact {
  readonly other: RigidObject;
  readonly withStage: boolean;
  readonly point: Vec3;
  /** The way in which the other pushes. */
  readonly normal: Vec3;
  /** Metres between the two: negative where they overlap. */
  readonly distance: number;
}

export interface Contents {
  readonly stage: RigidObject | undefined;
  readonly objects: RigidObjectManager;
}

/** Metres. Things this near to each other touch. */
const CONTACT_GAP = 5e-4;
/** An object is at rest when no point of it has moved this many metres in this many seconds. */
const REST = { metres: 2e-4, seconds: 0.25 };
const MAX_STEPS = 1e6;

/** Rigid bodies on Rapier. It follows the simulator's objects as they are added, moved and removed. */
export class Physics {
  /** Seconds. */
  readonly timestep: number;
  private readonly rapier: Rapier;
  private readonly world: World;
  private readonly contents: Contents;
  private readonly config: Configuration;
  private readonly bodies: Map<RigidObject, Body> = new Map();
  private steps: number = 0;
  /** Seconds that were asked for, but did not fill a step. */
  private owed: number = 0;
  private freed: boolean = false;

  private constructor(rapier: Rapier, contents: Contents, config: Configuration) {
    this.rapier = rapier;
    this.contents = contents;
    this.config = config;
    this.timestep = config.get('timestep', 'double');
    this.world = new rapier.World(toRapier(ORIGIN));
    this.world.timestep = this.timestep;
    this.world.lengthUnit = 0.1 * UNITS_PER_METRE;
    // A thin plate that lands on a corner swings through the floor within the same step.
    this.world.maxCcdSubsteps = 4;
  }

  /** @param config a physics config, or a part of one */
  static async create(contents: Contents, config?: Configuration): Promise<Physics> {
    const settings = defaultsOf(KINDS.physics.schema);
    if (config) settings.merge(config);
    if (settings.get('timestep', 'double') <= 0)
      throw new InputError('"timestep" must be above 0.');
    return new Physics(await loadRapier(), contents, settings);
  }

  /** Seconds that have been simulated. */
  get time(): number {
    return this.steps * this.timestep;
  }

  /** The stage's, if it sets one, and otherwise the physics config's. */
  get gravity(): Vec3 {
    return this.settingFor(this.contents.stage, 'gravity').get('gravity', 'vec3');
  }

  /** Advances in whole timesteps, and carries what is left into the next call. */
  step(seconds: number = this.timestep): void {
    const steps = Math.floor((this.owed + seconds) / this.timestep + 1e-9);
    if (!(seconds >= 0 && steps <= MAX_STEPS)) {
      throw new InputError(`Step physics by 0 to ${MAX_STEPS * this.timestep} seconds at a time.`);
    }
    this.sync();
    this.owed += seconds - steps * this.timestep;
    for (let step = 0; step < steps; step++) this.world.step();
    this.steps += steps;
    for (const body of this.bodies.values()) body.pull();
  }

  /** Steps until every dynamic object is at rest. False if one still moves after `mostSeconds`. */
  settle(mostSeconds: number = 30): boolean {
    const interval = Math.max(REST.seconds, this.timestep);
    for (
      let waited = 0;
      waited < Math.min(mostSeconds, MAX_STEPS * this.timestep);
      waited += interval
    ) {
      this.sync();
      const falling = [...this.bodies.values()].filter((body) => body.motionType === 'dynamic');
      const before = falling.map(({ object }) => object.pose);
      this.step(interval);
      if (falling.every((body, at) => body.movedSince(before[at]) < REST.metres)) return true;
    }
    return false;
  }

  /** In newton-seconds, through the centre of mass or else through a point in the world. */
  applyImpulse(object: RigidObject, impulse: Vec3, point: Vec3 = object.position): void {
    const body = this.bodyOf(object);
    if (body.motionType !== 'dynamic' || !isVector(impulse) || !isVector(point)) {
      throw new InputError(`To push "${object.handle}", make it dynamic and give finite vectors.`);
    }
    body.rigid.applyImpulseAtPoint(toUnits(impulse), toUnits(point), true);
    body.pull();
  }

  /** Whether the object touches anything, as all stand now. */
  contactTest(object: RigidObject): boolean {
    return this.contacts(object).length > 0;
  }

  contacts(object: RigidObject): Contact[] {
    const body = this.bodyOf(object);
    const near = (other: Body): boolean =>
      distance(other.object.position, object.position) <= body.radius + other.radius + CONTACT_GAP;
    return [...this.bodies.values()]
      .filter((other) => other !== body && near(other))
      .flatMap((other) =>
        body.colliders
          .flatMap((mine) =>
            other.colliders.flatMap(
              (theirs) => mine.contactCollider(theirs, CONTACT_GAP * UNITS_PER_METRE) ?? [],
            ),
          )
          .sort((a, b) => a.distance - b.distance)
          .slice(0, 1)
          .map((contact) => ({
            other: other.object,
            withStage: other.object === this.contents.stage,
            point: toMetres(contact.point1),
            normal: negate(fromRapier(contact.normal1)),
            distance: contact.distance / UNITS_PER_METRE,
          })),
      );
  }

  /** One hit for each thing whose collision shape the ray meets, nearest first. */
  castRay(origin: Vec3, direction: Vec3, maxDistance: number = 100): RayHit[] {
    if (
      !isVector(origin) ||
      !isVector(direction) ||
      length(direction) === 0 ||
      !(maxDistance >= 0)
    ) {
      throw new InputError('A ray needs a finite origin, a direction, and a reach of 0 or more.');
    }
    this.sync();
    const unit = normalize(direction);
    const ray = new this.rapier.Ray(toUnits(origin), toRapier(unit));
    const hitsOn = ({ object, colliders }: Body): RayHit[] =>
      colliders
        .flatMap(
          (each) => each.castRayAndGetNormal(ray, maxDistance * UNITS_PER_METRE, false) ?? [],
        )
        .sort((a, b) => a.timeOfImpact - b.timeOfImpact)
        .slice(0, 1)
        .map(({ timeOfImpact, normal }) => {
          const reach = timeOfImpact / UNITS_PER_METRE;
          const point = along(origin, unit, reach);
          return { object, distance: reach, point, normal: fromRapier(normal) };
        });
    return [...this.bodies.values()].flatMap(hitsOn).sort((a, b) => a.distance - b.distance);
  }

  /** Releases Rapier's memory. The simulator does so when it closes. */
  free(): void {
    if (!this.freed) this.world.free();
    this.freed = true;
  }

  private bodyOf(object: RigidObject): Body {
    this.sync();
    const body = this.bodies.get(object);
    if (body) return body;
    throw new InputError(`"${object.handle}" is not in this scene. Add it first.`);
  }

  /** The configuration that decides a key: the physics config fills in for the stage. */
  private settingFor(object: RigidObject | undefined, key: string): Configuration {
    const config = object?.prefab.config;
    if (!config?.has(key)) return this.config;
    return object === this.contents.stage && config.flags(key).isDefault ? this.config : config;
  }

  private sync(): void {
    if (this.freed) throw new InputError('This physics has ended. Await startPhysics() again.');
    const { stage, objects } = this.contents;
    const present = new Set([...(stage ? [stage] : []), ...objects.all()]);
    let changed = false;
    for (const [object, body] of this.bodies) {
      if (present.has(object) && body.motionType === object.motionType) continue;
      this.world.removeRigidBody(body.rigid);
      this.bodies.delete(object);
      changed = true;
    }
    for (const object of present) {
      const body = this.bodies.get(object) ?? this.addBody(object);
      changed = body.push() || changed;
    }
    if (!changed) return;
    this.world.gravity = toRapier(scale(this.gravity, UNITS_PER_METRE));
    this.world.propagateModifiedBodyPositionsToColliders();
    // What sleeps on something that has been moved or removed would hang in the air.
    for (const { rigid } of this.bodies.values()) rigid.wakeUp();
  }

  private addBody(object: RigidObject): Body {
    const setting = (key: string): number => this.settingFor(object, key).get(key, 'double');
    const body = new Body(this.rapier, this.world, object, {
      friction: setting('friction_coefficient'),
      restitution: setting('restitution_coefficient'),
    });
    this.bodies.set(object, body);
    return body;
  }
}
