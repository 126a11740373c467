import * as THREE from 'three';
import { cloudOf } from '../decode.js';
import type { Moment } from '../timeline.js';
import { dots, pointGeometry } from './solids.js';

/** The observations that have been kept so far, in the subject's own frame. */
export class TrainingCloud {
  readonly points: THREE.Points;
  private readonly positions: number[] = [];
  private readonly colors: number[] = [];
  /** For each frame that has been read, the points up to and with it. */
  private readonly counts: number[] = [];

  constructor(radius: number) {
    const material = dots(0.03 * radius, 0.006, { vertexColors: true });
    this.points = new THREE.Points(new THREE.BufferGeometry(), material);
  }

  show({ timeline, at }: Moment): void {
    if (at >= this.counts.length) {
      for (const { learned } of timeline.frames.slice(this.counts.length)) {
        const { positions, colors } = cloudOf(learned ?? { positions: '', colors: '' });
        this.colors.push(...colors);
        this.counts.push(this.positions.push(...positions) / 3);
      }
      this.points.geometry.dispose();
      this.points.geometry = pointGeometry({
        positions: Float32Array.from(this.positions),
        colors: Uint8Array.from(this.colors),
      });
    }
    this.points.geometry.setDrawRange(0, this.counts[at]);
  }
}
