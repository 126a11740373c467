import * as THREE from 'three';
import { Random } from '../../../../../frameworks/geometry/random.js';
import { range } from '../../../../../frameworks/geometry/scalar.js';
import { vectorAt } from '../../../../../frameworks/geometry/vector.js';
import type { Hypothesis } from '../../protocol.js';
import type { Moment, Timeline } from '../timeline.js';
import { dots, place, pointGeometry } from './solids.js';

const MAX_GHOSTS = 48;
const POINTS_OF_A_GHOST = 1100;
const POINTS_OF_THE_LEADER = 2200;

/** The learned models, each drawn wherever a hypothesis puts it. */
export class Beliefs {
  /** The most likely hypothesis, and all the others. */
  readonly leader: THREE.Group = new THREE.Group();
  readonly ghosts: THREE.Group = new THREE.Group();
  private readonly timeline: Timeline;
  private readonly radius: number;
  private readonly geometries: Map<string, THREE.BufferGeometry> = new Map();
  private readonly materials: Map<string, THREE.PointsMaterial> = new Map();

  /** @param radius the subject's, in metres */
  constructor(timeline: Timeline, radius: number) {
    this.timeline = timeline;
    this.radius = radius;
  }

  show({ at, module }: Moment): void {
    const { leader, hypotheses } = this.timeline.frames[at].modules[module];
    this.leader.clear();
    this.ghosts.clear();
    if (leader) this.leader.add(this.cloud(leader, true));
    for (const ghost of hypotheses.slice(1, 1 + MAX_GHOSTS))
      this.ghosts.add(this.cloud(ghost, false));
  }

  dispose(): void {
    for (const resource of [...this.geometries.values(), ...this.materials.values()])
      resource.dispose();
  }

  private cloud(hypothesis: Hypothesis, leading: boolean): THREE.Object3D {
    const { model } = hypothesis;
    const key = `${model} ${String(leading)}`;
    const geometry =
      this.geometries.get(key) ??
      this.sample(model, leading ? POINTS_OF_THE_LEADER : POINTS_OF_A_GHOST);
    const material =
      this.materials.get(key) ??
      // A ghost shows only where it strays from the real object.
      dots(this.radius * (leading ? 0.015 : 0.013), leading ? 0.006 : -0.03, {
        color: this.timeline.colorOf(model),
        transparent: true,
        depthWrite: false,
        opacity: leading ? 0.9 : 0.55,
      });
    this.geometries.set(key, geometry);
    this.materials.set(key, material);
    return place(new THREE.Points(geometry, material), hypothesis);
  }

  private sample(model: number, most: number): THREE.BufferGeometry {
    const { positions } = this.timeline.clouds.get(model) ?? { positions: new Float32Array() };
    const random = new Random(model);
    const share = most / (positions.length / 3);
    const kept = range(positions.length / 3).filter(() => random.next() < share);
    return pointGeometry({
      positions: Float32Array.from(kept.flatMap((node) => vectorAt(positions, 3 * node))),
      colors: new Uint8Array(3 * kept.length),
    });
  }
}
