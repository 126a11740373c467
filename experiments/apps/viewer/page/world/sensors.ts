import * as THREE from 'three';

import type { Vec3 } from '../../../../../frameworks/geometry/vector.js';
import type { ModuleFrame } from '../../protocol.js';
import type { Moment } from '../timeline.js';
import { place } from './solids.js';

const INK = '#ffffff';
const GOAL = '#ffd166';
const STEPS_IN_A_TRAIL = 500;
const STEPS_JOINED = 10;
/** How strongly a mark shows through the object. */
const HIDDEN_OPACITY = 0.4;

const vector = (point: Vec3): THREE.Vector3 => new THREE.Vector3(...point);

/** Instances of one shape, which show faintly when they are behind something. */
class Marks extends THREE.Group {
  private readonly copies: readonly THREE.InstancedMesh[];

  constructor(shape: THREE.BufferGeometry, material: THREE.Material, capacity: number) {
    super();
    const hidden = Object.assign(material.clone(), {
      opacity: material.opacity * HIDDEN_OPACITY,
      transparent: true,
      depthWrite: false,
      depthFunc: THREE.GreaterDepth,
    });
    // The hidden copy goes first, or it would show through its own other copy.
    this.copies = [hidden, Object.assign(material, { transparent: true })].map((paint, at) =>
      Object.assign(new THREE.InstancedMesh(shape, paint, capacity), {
        frustumCulled: false,
        renderOrder: 1 + at,
        count: 0,
      }),
    );
    this.add(...this.copies);
  }

  set(matrices: readonly THREE.Matrix4[]): void {
    for (const copy of this.copies) {
      copy.count = matrices.length;
      matrices.forEach((matrix, at) => copy.setMatrixAt(at, matrix));
      copy.instanceMatrix.needsUpdate = true;
    }
  }
}

/** Puts a shape that runs from 0 to 1 along +Z between two points. */
function between(from: THREE.Vector3, to: THREE.Vector3): THREE.Matrix4 {
  const length = new THREE.Vector3(1, 1, Math.max(1e-9, from.distanceTo(to)));
  return new THREE.Matrix4()
    .lookAt(to, from, THREE.Object3D.DEFAULT_UP)
    .scale(length)
    .setPosition(from);
}

const at = (point: THREE.Vector3): THREE.Matrix4 => new THREE.Matrix4().setPosition(point);
const flat = (color: string, opacity: number = 1): THREE.Material =>
  new THREE.MeshBasicMaterial({ color, opacity });
const rod = (start: number, end: number): THREE.BufferGeometry =>
  new THREE.CylinderGeometry(end, start, 1, 12, 1, true).rotateX(Math.PI / 2).translate(0, 0, 0.5);

/** Each sensor with its beam, the path of one of them, and the modules' goals and votes. */
export class Sensors {
  readonly bodies: THREE.Group = new THREE.Group();
  readonly path: THREE.Group = new THREE.Group();
  readonly goals: THREE.Group = new THREE.Group();
  private readonly center: THREE.Vector3;
  private readonly marks: Readonly<
    Record<'probes' | 'beams' | 'spots' | 'votes' | 'stops' | 'legs' | 'targets' | 'aims', Marks>
  >;

  /** @param bounds the subject's */
  constructor({ center, radius }: THREE.Sphere, modules: number) {
    const ball = (size: number): THREE.BufferGeometry =>
      new THREE.SphereGeometry(size * radius, 14, 10);
    const line = (size: number): THREE.BufferGeometry => rod(size * radius, size * radius);
    const probe = new THREE.CapsuleGeometry(0.045 * radius, 0.2 * radius, 6, 16)
      .rotateX(Math.PI / 2)
      .translate(0, 0, 0.13 * radius);
    const steel = new THREE.MeshPhongMaterial({ color: '#e9eef8', emissive: '#39445a' });
    this.center = center;
    this.marks = {
      probes: new Marks(probe, steel, modules),
      beams: new Marks(rod(0.006 * radius, 0.04 * radius), flat(INK, 0.4), modules),
      spots: new Marks(ball(0.03), flat(INK), modules),
      votes: new Marks(line(0.005), flat('#4fd1c5'), modules ** 2),
      stops: new Marks(ball(0.02), flat(INK), STEPS_IN_A_TRAIL),
      legs: new Marks(line(0.005), flat(INK, 0.8), STEPS_JOINED),
      targets: new Marks(ball(0.042), flat(GOAL), modules),
      aims: new Marks(line(0.008), flat(GOAL), modules),
    };
    const { probes, beams, spots, votes, stops, legs, targets, aims } = this.marks;
    this.bodies.add(probes, beams, spots, votes);
    this.path.add(stops, legs);
    this.goals.add(targets, aims);
  }

  /** @param onward how far, from 0 to 1, the sensors are on their way to the next frame */
  show(moment: Moment, onward: number): void {
    const { modules } = moment.timeline.frames[moment.at];
    const next = moment.timeline.frames.at(moment.at + 1)?.modules ?? modules;
    // A sensor rests while it senses, and then moves.
    const travel = THREE.MathUtils.smoothstep(onward, 0.45, 1);
    const probes = modules.map((module, n) => this.onTheWay(module, next[n], travel));
    const felt =
      travel > 0
        ? []
        : modules.flatMap(({ sensor, location }) =>
            location ? [[vector(sensor.position), vector(location)]] : [],
          );
    this.marks.probes.set(probes.map(({ matrix }) => matrix));
    this.marks.beams.set(felt.map(([from, to]) => between(from, to)));
    this.marks.spots.set(felt.map(([, to]) => at(to)));
    this.marks.votes.set(
      modules.flatMap(({ heard }, to) =>
        heard.map((from) => between(probes[from].position, probes[to].position)),
      ),
    );
    this.showGoals(modules);
    this.showPath(moment);
  }

  /** It goes round the subject, and not through it. */
  private onTheWay(from: ModuleFrame, to: ModuleFrame, share: number): THREE.Object3D {
    const [probe, end] = [from, to].map(({ sensor }) => place(new THREE.Object3D(), sensor));
    const [start, stop] = [probe, end].map(({ position }) => position.clone().sub(this.center));
    const reach = THREE.MathUtils.lerp(start.length(), stop.length(), share);
    const turn = new THREE.Quaternion().setFromUnitVectors(start.normalize(), stop.normalize());
    probe.position.copy(start).applyQuaternion(new THREE.Quaternion().slerp(turn, share));
    probe.position.multiplyScalar(reach).add(this.center);
    probe.quaternion.slerp(end.quaternion, share);
    probe.updateMatrix();
    return probe;
  }

  private showGoals(modules: readonly ModuleFrame[]): void {
    const aims = modules.flatMap(({ sensor, location, goal }) =>
      goal ? [[vector(location ?? sensor.position), vector(goal)]] : [],
    );
    this.marks.targets.set(aims.map(([, goal]) => at(goal)));
    this.marks.aims.set(aims.map(([from, goal]) => between(from, goal)));
  }

  private showPath({ timeline, at: now, module }: Moment): void {
    const stops = timeline.frames
      .slice(Math.max(0, now + 1 - STEPS_IN_A_TRAIL), now + 1)
      .flatMap(({ modules, learned }) => {
        const { location } = modules[module];
        return location && !learned ? [vector(location)] : [];
      });
    this.marks.stops.set(stops.map(at));
    const recent = stops.slice(-STEPS_JOINED);
    this.marks.legs.set(recent.slice(1).map((to, leg) => between(recent[leg], to)));
  }
}
