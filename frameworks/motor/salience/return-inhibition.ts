import type { Vec3 } from '../../geometry/vector.js';

export interface InhibitionOptions {
  /** Inhibition halves with this many steps, and with this many metres. */
  readonly halfLife: number;
  readonly halfDistance: number;
  /** Metres beyond which a fixation inhibits nothing. */
  readonly radius: number;
}

/** A fixation is forgotten when it has faded to this. */
const FORGOTTEN = 0.1;

/** Remembers where the eye has lately been, so that it goes elsewhere. */
export class ReturnInhibition {
  private readonly options: InhibitionOptions;
  private fixations: { readonly location: Vec3; readonly strength: number }[] = [];

  constructor(options: InhibitionOptions) {
    this.options = options;
  }

  /** One step passes, which ends with the eye on these places in the body frame. */
  step(locations: readonly Vec3[]): void {
    const fading = 2 ** (-1 / this.options.halfLife);
    this.fixations = [
      ...this.fixations
        .map(({ location, strength }) => ({ location, strength: strength * fading }))
        .filter(({ strength }) => strength >= FORGOTTEN),
      ...locations.map((location) => ({ location, strength: 1 })),
    ];
  }

  /** From 0 to 1: the strongest claim of any fixation on a place. */
  at(place: Vec3): number {
    const { halfDistance, radius } = this.options;
    let most = 0;
    for (const { location, strength } of this.fixations) {
      const square =
        (place[0] - location[0]) ** 2 +
        (place[1] - location[1]) ** 2 +
        (place[2] - location[2]) ** 2;
      if (square > radius * radius) continue;
      most = Math.max(most, strength * 2 ** (-Math.sqrt(square) / halfDistance));
    }
    return most;
  }
}
