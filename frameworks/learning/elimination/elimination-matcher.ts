import type { Recognition, Verdict } from '../../cmp/verdict.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { Candidate, Graph } from './candidate.js';
import { Referee, type SettlingOptions } from './referee.js';
import { Survivors } from './survivors.js';

/** What every matcher that rules candidates out keeps and reports. */
export abstract class EliminationMatcher<
  G extends Graph,
  C extends Candidate,
  Options extends SettlingOptions,
> {
  protected readonly options: Options;
  protected readonly survivors: Survivors<G, C>;
  protected readonly referee: Referee;
  protected observations: number = 0;

  constructor(graphs: readonly G[], options: Options) {
    this.options = options;
    this.survivors = new Survivors(graphs);
    this.referee = new Referee(this.survivors, options);
  }

  verdict(): Verdict {
    return this.referee.verdict;
  }

  hypotheses(): Recognition[] {
    return this.survivors.hypotheses();
  }

  evidenceByObject(): Map<string, number> {
    return this.survivors.evidenceByObject();
  }

  /** Ends an observation, once the survivors have been updated with it. */
  protected observed(location: Vec3): void {
    this.observations++;
    this.referee.observed(location);
  }
}
