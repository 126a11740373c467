import type { State } from '../../cmp/state.js';
import type { Verdict } from '../../cmp/verdict.js';
import type { EmptyStretch } from '../../cmp/goal-state.js';
import type { Matcher, MatcherFactory } from '../matcher.js';

/** Nats that a matched hypothesis may lose, from its peak, before the object is taken to be gone. */
const LOSS_OF_FAITH = 14;

interface Step {
  readonly states: readonly State[];
  readonly empty?: EmptyStretch;
}

/**
 * For objects that are swapped unannounced. When a match stops predicting, it starts afresh from
 * the step at which the trouble began, so the old object's readings do not weigh on the new.
 */
export function withChangeDetection(create: MatcherFactory): MatcherFactory {
  return (objects, random): Matcher => {
    let matcher = create(objects, random);
    let decided = false;
    let peak = -Infinity;
    let sincePeak: Step[] = [];
    let beforeChange: Verdict | undefined;
    return {
      observe(states, empty): boolean {
        if (!matcher.observe(states, empty)) return false;
        const verdict = matcher.verdict();
        const evidence = verdict.mostLikely?.evidence ?? -Infinity;
        decided ||= verdict.terminalState !== null;
        if (!decided || evidence >= peak) [peak, sincePeak] = [evidence, []];
        else sincePeak.push({ states, empty });
        if (evidence >= peak - LOSS_OF_FAITH) return true;
        matcher = create(objects, random);
        for (const step of sincePeak.slice(-4)) matcher.observe(step.states, step.empty);
        [decided, beforeChange] = [false, { ...verdict, terminalState: null, confidence: 0 }];
        return true;
      },
      verdict: () =>
        matcher.verdict().mostLikely || !beforeChange ? matcher.verdict() : beforeChange,
      nextTarget: () => matcher.nextTarget(),
      vote: () => matcher.vote?.(),
      hear: (votes) => matcher.hear?.(votes),
    };
  };
}
