import type { Verdict } from '../../cmp/verdict.js';
import type { Matcher, MatcherFactory } from '../matcher.js';

/** Nats that a matched hypothesis may lose, from its peak, before the object is taken to be gone. */
const LOSS_OF_FAITH = 14;

/** The most steps that a fresh start takes over. Those before may still have been on the old object. */
const STEPS_REPLAYED = 4;

type Step = Parameters<Matcher['observe']>;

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
    const overrides: Pick<Matcher, 'observe' | 'verdict'> = {
      observe(...step): boolean {
        if (!matcher.observe(...step)) return false;
        const verdict = matcher.verdict();
        const evidence = verdict.mostLikely?.evidence ?? -Infinity;
        decided ||= verdict.terminalState !== null;
        if (!decided || evidence >= peak) [peak, sincePeak] = [evidence, []];
        else sincePeak.push(step);
        if (evidence >= peak - LOSS_OF_FAITH) return true;
        matcher = create(objects, random);
        for (const past of sincePeak.slice(-STEPS_REPLAYED)) matcher.observe(...past);
        [decided, beforeChange] = [false, { ...verdict, terminalState: null, confidence: 0 }];
        return true;
      },
      verdict: () =>
        matcher.verdict().mostLikely || !beforeChange ? matcher.verdict() : beforeChange,
    };
    // All else is the present matcher's own, so the wrapper has an optional method just when that does.
    return new Proxy(overrides as Matcher, {
      get(_, key): unknown {
        const value: unknown = Reflect.get(
          Object.hasOwn(overrides, key) ? overrides : matcher,
          key,
        );
        return typeof value === 'function' ? value.bind(matcher) : value;
      },
    });
  };
}
