import type { EmptyStretch } from '../../cmp/goal-state.js';
import type { State } from '../../cmp/state.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { DefaultMatcher } from './default-matcher.js';
import { FIRST_SEARCH } from './search-scheduler.js';

/** Steps to spend on one unexplained place: this many for each reading that is unexplained too. */
const STEPS_PER_READING = 4;
const MAX_STEPS = 100;
/** How many times over the readings grow between fresh starts, each of which replays them all. */
const RESTART_GROWTH = 1.4;

interface Step {
  readonly states: readonly State[];
  readonly empty: EmptyStretch | undefined;
}

const evidenceOf = (matcher: DefaultMatcher): number =>
  matcher.verdict().mostLikely?.evidence ?? -Infinity;

function feed(matcher: DefaultMatcher, { states, empty }: Step): void {
  if (states.length > 0 && matcher.explains(states[0]) === 'in shape') matcher.doubt();
  matcher.observe(states, empty);
}

/**
 * The search for the part at one unexplained place. Its matcher seeks only parts that could have
 * given its first reading. But a part is often met at a border, where the sensor reads a blend that
 * the true part lacks. So a reading whose features the leader cannot explain is tried as the first.
 */
export class Inquiry {
  readonly origin: Vec3;
  matcher: DefaultMatcher;
  private readonly create: () => DefaultMatcher;
  private readonly steps: Step[] = [];
  /** The steps with a reading that has not yet been the first. */
  private readonly untried: Set<Step> = new Set();
  private readings: number = 0;
  private nextRestart: number = FIRST_SEARCH;

  constructor(create: () => DefaultMatcher, origin: Vec3) {
    this.create = create;
    this.origin = origin;
    this.matcher = create();
  }

  /** Whether it has had all the steps that its readings have earned. */
  get spent(): boolean {
    return this.steps.length > Math.min(MAX_STEPS, STEPS_PER_READING * (this.readings + 1));
  }

  observe(states: readonly State[], empty: EmptyStretch | undefined): void {
    const step = { states, empty };
    this.steps.push(step);
    if (states.length > 0 && this.readings++ > 0) this.untried.add(step);
    feed(this.matcher, step);
    if (this.readings >= this.nextRestart || this.matcher.verdict().terminalState) this.restart();
  }

  /** Whether another matcher's leader explains most of its readings, and so is the same part. */
  isCoveredBy(other: DefaultMatcher): boolean {
    const explained = this.steps.filter(
      ({ states }) => states.length > 0 && other.explains(states[0]) === 'fully',
    );
    return explained.length > this.readings / 2;
  }

  /** Both matchers have then had the same steps, so their evidence can be compared. */
  private restart(): void {
    const leaderless = !this.matcher.verdict().mostLikely;
    const first = [...this.untried].findLast(
      ({ states }) => leaderless || this.matcher.explains(states[0]) === 'in shape',
    );
    if (!first) return;
    this.untried.delete(first);
    this.nextRestart = RESTART_GROWTH * this.readings;
    const fresh = this.create();
    for (const step of new Set([first, ...this.steps])) feed(fresh, step);
    if (evidenceOf(fresh) > evidenceOf(this.matcher)) this.matcher = fresh;
  }
}
