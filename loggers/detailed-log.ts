import type { Details } from './details.js';
import type { Answer, EvalRow } from './results.js';
import type { TraceStep } from './trace.js';

export interface LoggedEpisode {
  readonly answer: Answer;
  readonly rows: readonly EvalRow[];
  readonly trace: readonly TraceStep[];
  /** Not every kind of world has them. */
  readonly details?: Details;
}

/**
 * One line of `detailed_run_stats.json`, laid out as Monty's is: the episode's number, and under
 * it an entry for each module.
 * @param everyStep false keeps only each list's last step
 */
export function detailedLine(
  { answer, rows, trace, details }: LoggedEpisode,
  everyStep: boolean,
): string {
  const kept = <Step>(steps: readonly Step[]): readonly Step[] =>
    everyStep ? steps : steps.slice(-1);
  const learners = rows.map((row): [string, unknown] => {
    const beliefs = new Map(details?.beliefs.get(row.lm_id)?.map((each) => [each.step, each]));
    const steps = stepsOf(row.lm_id, trace, (step) => step.learning_modules)
      .filter(({ step }) => !details || beliefs.has(step))
      .map((each) => ({ ...each, ...beliefs.get(each.step) }));
    return [row.lm_id, { stats: row, steps: kept(steps) }];
  });
  const sensors = (trace.at(0)?.sensors ?? [])
    .filter(({ id }) => !rows.some(({ lm_id }) => lm_id === id))
    .map(({ id }): [string, unknown] => [
      id,
      {
        processed_observations: kept(stepsOf(id, trace, (step) => step.sensors)),
        raw_observations: details?.images.get(id),
      },
    ]);
  const target = Object.entries(answer).filter(([key]) => key.startsWith('primary_target_'));
  const episode = {
    ...Object.fromEntries([...learners, ...sensors]),
    motor_system: { action_sequence: kept(trace.map(({ step, actions }) => ({ step, actions }))) },
    target: Object.fromEntries(target),
  };
  return `${JSON.stringify({ [answer.episode]: episode })}\n`;
}

/** One module's part in each step that it had a part in. */
function stepsOf<Part extends { readonly id: string }>(
  id: string,
  trace: readonly TraceStep[],
  partsOf: (step: TraceStep) => readonly Part[],
): (Omit<Part, 'id'> & { step: number })[] {
  return trace.flatMap((each) =>
    partsOf(each).flatMap(({ id: owner, ...part }) =>
      owner === id ? [{ step: each.step, ...part }] : [],
    ),
  );
}
