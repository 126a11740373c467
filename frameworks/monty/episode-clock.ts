export interface StepLimits {
  readonly minMatchingSteps: number;
  readonly maxMatchingSteps: number;
  /** With more than 0, exploring follows a match, or the finding that there is none. */
  readonly maxExploratorySteps: number;
}

export interface StepOutcome {
  /** Whether any learning module took something in. Other steps are not counted. */
  readonly informed: boolean;
  /** Whether the system has an answer, and no driving goal left. */
  readonly settled: boolean;
  readonly explored: boolean;
}

/** Counts an episode's steps, and moves it from matching to exploring to its end. */
export class EpisodeClock {
  phase: 'matching' | 'exploring' | 'over';
  matchingSteps: number = 0;
  exploratorySteps: number = 0;
  private readonly limits: StepLimits;

  constructor(limits: StepLimits, phase: 'matching' | 'exploring') {
    this.limits = limits;
    this.phase = phase;
  }

  tick({ informed, settled, explored }: StepOutcome): void {
    const { minMatchingSteps, maxMatchingSteps, maxExploratorySteps } = this.limits;
    if (this.phase === 'exploring') {
      if (informed) this.exploratorySteps++;
      if (explored || this.exploratorySteps >= maxExploratorySteps) this.phase = 'over';
    } else if (this.phase === 'matching') {
      if (informed) this.matchingSteps++;
      if (settled && this.matchingSteps >= minMatchingSteps)
        this.phase = maxExploratorySteps > 0 ? 'exploring' : 'over';
      else if (this.matchingSteps >= maxMatchingSteps) this.phase = 'over';
    }
  }
}
