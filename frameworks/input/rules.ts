import type { Pose } from '../geometry/pose.js';
import { isVector } from '../geometry/vector.js';
import { messageOf } from './input-error.js';

/** What a part must do, by a sentence that says so. A rule throws if it is broken. */
export type Rules<Subject> = Readonly<Record<string, (subject: Subject) => void | Promise<void>>>;

export function demand(holds: unknown, problem: string): asserts holds {
  if (!holds) throw new Error(problem);
}

/** `value` is unknown because JavaScript can return anything. */
export function demandMethods(value: unknown, methods: readonly string[]): void {
  const members = Object(value) as Record<string, unknown>;
  const missing = methods.filter((method) => typeof members[method] !== 'function');
  demand(missing.length === 0, `It lacks ${missing.join(', ')}.`);
}

/** Whether it has a finite position and a unit quaternion. */
export function isPose(pose: Partial<Pose> | undefined): boolean {
  const { position, rotation: q } = pose ?? {};
  return isVector(position) && !!q && Math.abs(Math.hypot(q.w, q.x, q.y, q.z) - 1) < 1e-3;
}

/**
 * Tries each group in turn, and stops after one with a broken rule, since the later ones rest on it.
 * @param tryRule gives a rule a fresh subject
 * @throws AggregateError whose message has a line for each broken rule
 */
export async function checkRules<Subject>(
  part: string,
  groups: readonly Rules<Subject>[],
  tryRule: (rule: Rules<Subject>[string]) => void | Promise<void>,
): Promise<void> {
  for (const rules of groups) {
    const broken: Error[] = [];
    for (const [sentence, rule] of Object.entries(rules)) {
      try {
        await tryRule(rule);
      } catch (cause) {
        broken.push(new Error(`It must ${sentence}. ${messageOf(cause)}`, { cause }));
      }
    }
    if (broken.length === 0) continue;
    const lines = broken.map(({ message }) => `\n- ${message}`).join('');
    throw new AggregateError(broken, `The ${part} does not conform:${lines}`);
  }
}
