import type { State } from '../../cmp/state.js';
import { UNDECIDED, type Recognition, type Verdict } from '../../cmp/verdict.js';
import { distance, type Vec3 } from '../../geometry/vector.js';
import type { EmptyStretch } from '../../cmp/goal-state.js';
import type { Matcher, MatcherFactory, SensedObject } from '../matcher.js';
import type { SurfaceTarget } from '../surface-goal.js';
import type { DefaultMatcher, DefaultMatcherFactory } from './default-matcher.js';
import { Inquiry } from './inquiry.js';

/** Metres from an unexplained place that led nowhere, within which another is ignored. */
const DEAD_END_RADIUS = 0.004;

/** Places to visit on a part once it is recognised, so that a higher module hears of it at each. */
const TOUR_STEPS = 6;

/**
 * For a thing made of several known objects, such as a mug with a logo. It remembers each that it
 * has recognised, and says which one the sensor is on. A reading that none of them explains opens an
 * inquiry, which takes the sensor for as long as it needs.
 * It does not vote: a neighbour on another part would rule out the one that its own sensor is on.
 * @param create a matcher for clutter, which seeks the object under its first reading
 */
export function withParts(create: DefaultMatcherFactory): MatcherFactory {
  return (objects, random) => new CompositeMatcher(() => create(objects, random));
}

class CompositeMatcher implements Matcher {
  private readonly create: () => DefaultMatcher;
  private readonly recognised: Inquiry[] = [];
  private readonly deadEnds: Vec3[] = [];
  private inquiry: Inquiry | undefined;
  private toured: DefaultMatcher | undefined;
  private tourSteps: number = 0;
  private under: DefaultMatcher | undefined;

  constructor(create: () => DefaultMatcher) {
    this.create = create;
  }

  observe(states: readonly State[], empty?: EmptyStretch): boolean {
    const state = states.at(0);
    if (!state && !empty) return false;
    this.tourSteps--;
    const fits = this.recognised.map(({ matcher }) => state && matcher.explains(state));
    this.under = this.recognised[fits.lastIndexOf('fully')]?.matcher;
    // Where two parts meet, a patch sees some of each, and neither explains it.
    const onBorder = fits.filter((fit) => fit === 'in shape').length > 1;
    const onEdge = state && this.recognised.at(0)?.matcher.onEdge(state);
    const unexplained = state && !fits.includes('fully') && !onBorder && !onEdge;
    if (
      unexplained &&
      !this.deadEnds.some((place) => distance(place, state.location) < DEAD_END_RADIUS)
    ) {
      this.inquiry ??= new Inquiry(this.create, state.location);
    }
    if (this.inquiry) this.inquire(this.inquiry, unexplained ? states : [], empty);
    return true;
  }

  verdict(): Verdict {
    const verdict = this.current?.verdict() ?? UNDECIDED;
    // A module that is settled would give up the sensor.
    return this.inquiry || this.tourSteps > 0 ? { ...verdict, terminalState: null } : verdict;
  }

  nextTarget(): SurfaceTarget | undefined {
    const touring = this.tourSteps > 0 ? this.toured : undefined;
    const target = (this.inquiry?.matcher ?? touring)?.nextTarget();
    return target && { ...target, urgency: 1 };
  }

  underSensor(): SensedObject | undefined {
    if (!this.under) return undefined;
    const { mostLikely, symmetric, confidence } = this.under.verdict();
    // A part may be named before its pose is known, and a higher module must not rely on that pose.
    return mostLikely
      ? { ...mostLikely, confidence, symmetric: symmetric || this.under.poseDisputed }
      : undefined;
  }

  hypotheses(): Recognition[] {
    return this.current?.hypotheses() ?? [];
  }

  evidenceByObject(): Map<string, number> {
    return (this.current ?? this.create()).evidenceByObject();
  }

  /** The matcher whose verdict is given. */
  private get current(): DefaultMatcher | undefined {
    return this.inquiry?.matcher ?? this.under ?? this.recognised.at(0)?.matcher;
  }

  private inquire(
    inquiry: Inquiry,
    states: readonly State[],
    empty: EmptyStretch | undefined,
  ): void {
    inquiry.observe(states, empty);
    const { matcher, spent } = inquiry;
    const { terminalState } = matcher.verdict();
    if (terminalState === 'match') {
      // A mug first taken for a cylinder is one part. As two, it would be all border.
      const same = this.recognised.findIndex((earlier) => earlier.isCoveredBy(matcher));
      if (same < 0) this.recognised.push(inquiry);
      else this.recognised[same] = inquiry;
      this.toured = matcher;
      this.tourSteps = TOUR_STEPS;
      if (states.length > 0 && matcher.explains(states[0]) === 'fully') this.under = matcher;
    } else if (spent || terminalState) this.deadEnds.push(inquiry.origin);
    if (spent || terminalState) this.inquiry = undefined;
  }
}
