export interface TargetOptions {
  readonly onBits: number;
  /** The share of their bits that two objects are at most asked to have in common. */
  readonly maxSimilarity: number;
  /** Evidence behind the winner, per observation, that means no overlap. Null is the worst object's. */
  readonly evidenceRange: number | null;
}

export interface PairTarget {
  readonly objects: readonly [string, string];
  /** The mean of the samples, in bits. */
  readonly overlap: number;
  readonly samples: number;
}

/** For each pair of objects, how many bits they should share: the mean over episodes. */
export class TargetOverlaps {
  private readonly options: TargetOptions;
  private readonly byPair: Map<string, PairTarget>;

  constructor(options: TargetOptions, pairs: readonly PairTarget[] = []) {
    this.options = options;
    this.byPair = new Map(pairs.map((pair) => [keyOf(pair.objects), pair]));
  }

  /** Those that have been sampled. */
  get pairs(): PairTarget[] {
    return [...this.byPair.values()];
  }

  /**
   * Takes a sample for the pair of an episode's winner with each other object. Returns the winner,
   * or nothing if the episode could not tell any objects apart.
   */
  addEvidence(evidence: ReadonlyMap<string, number>, observations: number): string | undefined {
    const { onBits, maxSimilarity, evidenceRange } = this.options;
    const ranked = [...evidence]
      .filter(([, value]) => Number.isFinite(value))
      .sort(([, a], [, b]) => b - a);
    if (ranked.length === 0 || observations === 0) return undefined;
    const [winner, highest] = ranked[0];
    if ([...evidence.values()].every((value) => value === highest)) return undefined;
    const spread = highest - ranked[ranked.length - 1][1];
    const range = evidenceRange === null ? spread : evidenceRange * observations;
    for (const [object, value] of evidence) {
      if (object === winner || Number.isNaN(value)) continue;
      const similarity = value === highest ? 1 : Math.max(0, 1 - (highest - value) / range);
      this.addSample([winner, object], onBits * Math.min(similarity, maxSimilarity));
    }
    return winner;
  }

  /** Forgets the pairs of all other objects. */
  keepOnly(objects: ReadonlySet<string>): void {
    for (const [key, pair] of this.byPair)
      if (!pair.objects.every((object) => objects.has(object))) this.byPair.delete(key);
  }

  private addSample(objects: readonly [string, string], sample: number): void {
    const key = keyOf(objects);
    const { overlap, samples } = this.byPair.get(key) ?? { overlap: 0, samples: 0 };
    const mean = (overlap * samples + sample) / (samples + 1);
    this.byPair.set(key, { objects, overlap: Math.round(mean * 1e3) / 1e3, samples: samples + 1 });
  }
}

const keyOf = (objects: readonly string[]): string => JSON.stringify(objects.toSorted());
