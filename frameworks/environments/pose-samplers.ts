import type { Random } from '../geometry/random.js';
import type { Vec3 } from '../geometry/vector.js';

export interface ObjectPose {
  readonly position: Vec3;
  /** Degrees about the fixed axes x, y and z. */
  readonly euler: Vec3;
  readonly scale: Vec3;
}

export interface EpisodePlace {
  /** Both count from 0. An epoch shows each object once. */
  readonly epoch: number;
  readonly episode: number;
}

export type PoseSampler = (place: EpisodePlace, random: Random) => ObjectPose;

export interface PoseLists {
  /** `random` draws each Euler angle from 0–360°, as Monty does: not evenly over all rotations. */
  readonly rotations: 'random' | readonly Vec3[];
  /** `random` draws from a metre along X, centred on the origin. */
  readonly positions: 'random' | readonly Vec3[];
  readonly scales: readonly Vec3[];
  /** Moves along the lists with each episode, and not with each epoch. */
  readonly changeEveryEpisode: boolean;
}

/** The lists advance together, and each starts again when it runs out. */
export function poseSampler({
  rotations,
  positions,
  scales,
  changeEveryEpisode,
}: PoseLists): PoseSampler {
  return ({ epoch, episode }, random) => {
    const from = (list: readonly Vec3[]): Vec3 =>
      list[(changeEveryEpisode ? episode : epoch) % list.length];
    const angle = (): number => random.uniform(0, 360);
    return {
      euler: rotations === 'random' ? [angle(), angle(), angle()] : from(rotations),
      position: positions === 'random' ? [random.uniform(-0.5, 0.5), 0, 0] : from(positions),
      scale: from(scales),
    };
  };
}
