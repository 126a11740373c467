import type { Recognition, Verdict } from '../../cmp/verdict.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { Candidate, Graph } from './candidate.js';
import { TerminalCondition, type SettlingOptions } from './terminal-condition.js';
import { Survivors } from './survivors.js';

/** What every matcher that rules candidates out keeps and reports. */
export abstract class EliminationMatcher<
  G extends Graph,
  C extends Candidate,
  Options extends SettlingOptions,
> {
  protected readonly options: Options;
  protected readonly survivors: Survivors<G, C>;
  protected readonly terminalCondition: TerminalCondition;
  protected observations: number = 0;

  constructor(graphs: readonly G[], options: Options) {
    this.options = options;
    this.survivors = new Survivors(graphs);
    this.terminalCondition = new TerminalCondition(this.survivors, options);
  }

  verdict(): Verdict {
    return this.terminalCondition.verdict;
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
    this.terminalCondition.observed(location);
  }
}
