import type { Recognition } from '../../cmp/verdict.js';
import type { Vote } from '../../cmp/vote.js';
import { recognition, type Candidate, type Contender, type Graph } from './candidate.js';

const MAX_SHOWN = 300;

/** The candidates of each object that nothing has yet ruled out, best first. None ever returns. */
export class Survivors<G extends Graph, C extends Candidate> {
  private readonly living: Map<G, readonly C[]>;
  /** An eliminated object keeps the evidence that it last had. */
  private readonly lastEvidence: Map<string, number>;

  /** Every object is possible, and has no candidates until the first {@link update}. */
  constructor(graphs: readonly G[]) {
    this.living = new Map(graphs.map((graph) => [graph, []]));
    this.lastEvidence = new Map(graphs.map(({ name }) => [name, 0]));
  }

  get byGraph(): ReadonlyMap<G, readonly C[]> {
    return this.living;
  }

  /**
   * With nothing left it abstains: its sensor may only have strayed from what it learned, and a
   * vote against everything would end its neighbours' search too.
   * @param posesOf those of an object's candidates that are worth sending
   */
  vote(
    observations: number,
    posesOf: (candidates: readonly C[]) => readonly C[],
  ): Omit<Vote, 'senderId'> | undefined {
    if (this.living.size === 0) return undefined;
    const candidates = new Map([...this.living].map(([{ name }, all]) => [name, posesOf(all)]));
    const ruledOut = [...this.lastEvidence.keys()].filter((name) => !candidates.has(name));
    return { candidates, ruledOut, observations };
  }

  /** Replaces each object's candidates. An object that is left with none is eliminated. */
  update(next: (graph: G, candidates: readonly C[]) => readonly C[]): void {
    for (const [graph, candidates] of this.living) {
      const kept = next(graph, candidates).toSorted((a, b) => b.evidence - a.evidence);
      if (kept.length === 0) {
        this.living.delete(graph);
        continue;
      }
      this.living.set(graph, kept);
      this.lastEvidence.set(graph.name, kept[0].evidence);
    }
  }

  /** Each object's best candidate, best first. */
  leaders(): Contender<G>[] {
    return [...this.living]
      .flatMap(([graph, all]) => (all.length > 0 ? [{ graph, candidate: all[0] }] : []))
      .sort((a, b) => b.candidate.evidence - a.candidate.evidence);
  }

  /** The best candidates, of whatever objects, best first. */
  hypotheses(): Recognition[] {
    return [...this.living]
      .flatMap(([graph, all]) => all.slice(0, MAX_SHOWN).map((candidate) => ({ graph, candidate })))
      .sort((a, b) => b.candidate.evidence - a.candidate.evidence)
      .slice(0, MAX_SHOWN)
      .map(recognition);
  }

  evidenceByObject(): Map<string, number> {
    return new Map(this.lastEvidence);
  }
}
