import { mean, quantile } from '../../frameworks/geometry/scalar.js';
import type { Cell, MatrixCell, Panel, Tone } from './content.js';
import { histogram } from './histogram.js';
import { groupEpisodes, type ReportedEpisode, type ReportedRun } from './run.js';

const RIGHT = ['correct', 'correct_mlh'];
const MAX_EPISODES_LISTED = 50_000;
const MAX_MISTAKES_NAMED = 5;

const isRight = ({ performance }: ReportedEpisode): boolean => RIGHT.includes(performance);
const stepsOf = (episodes: readonly ReportedEpisode[]): number[] =>
  episodes.flatMap(({ steps }) => steps ?? []);
const errorsOf = (episodes: readonly ReportedEpisode[]): number[] =>
  episodes.flatMap(({ rotationError }) => rotationError ?? []);

/** For an evaluation, or for learning without labels. */
export function evaluationPanels(run: ReportedRun): Panel[] {
  const { episodes } = run;
  const unsupervised = run.task === 'unsupervised';
  const answerOf = ({ answer }: ReportedEpisode): string =>
    answer ?? (unsupervised ? '(new)' : '(unknown)');
  const byObject = groupEpisodes(episodes, ({ shown }) => shown);
  const errors = errorsOf(episodes);
  return [
    stepSpread(episodes),
    ...(errors.length > 0 ? [errorSpread(errors)] : []),
    confusionMatrix(byObject, answerOf, unsupervised),
    objectTable(byObject, answerOf),
    episodeTable(run, answerOf),
  ];
}

function stepSpread(episodes: readonly ReportedEpisode[]): Panel {
  const right = stepsOf(episodes.filter(isRight));
  const others = stepsOf(episodes.filter((episode) => !isRight(episode)));
  const samples = [
    { name: 'Correct', tone: 'good', values: right },
    { name: 'Not correct', tone: 'bad', values: others },
  ] as const;
  return { title: 'Steps to an answer', ...histogram('Matching steps', samples, 1) };
}

function errorSpread(values: readonly number[]): Panel {
  const samples = [{ name: 'Correct episodes', tone: 'plain', values }] as const;
  return { title: 'Rotation error', ...histogram('Degrees', samples, 0.1) };
}

type Answering = (episode: ReportedEpisode) => string;
type ByObject = ReadonlyMap<string, readonly ReportedEpisode[]>;

function confusionMatrix(byObject: ByObject, answerOf: Answering, unsupervised: boolean): Panel {
  const rows = [...byObject.keys()];
  const all = [...byObject.values()].flat();
  const named = all.filter(({ answer }) => answer !== null);
  // Without labels the models have names of their own, so there is no diagonal to keep.
  const columns = [
    ...new Set([...(unsupervised ? [] : rows), ...[...named, ...all].map(answerOf)]),
  ];
  const columnOf = new Map(columns.map((name, x) => [name, x]));
  const toneOf = (episode: ReportedEpisode): Tone =>
    isRight(episode) ? 'good' : episode.answer === null ? 'plain' : 'bad';
  const cells = [...byObject.values()].flatMap((own, y) =>
    [...groupEpisodes(own, answerOf)].map(([name, alike]): MatrixCell => ({
      x: columnOf.get(name) ?? 0,
      y,
      count: alike.length,
      tone: toneOf(alike[0]),
    })),
  );
  const caption = 'A row for each object shown, and a column for each answer.';
  return { kind: 'matrix', title: 'Confusion matrix', caption, rows, columns, cells };
}

function objectTable(byObject: ByObject, answerOf: Answering): Panel {
  const row = ([name, own]: [string, readonly ReportedEpisode[]]): Cell[] => {
    const wrong = own.filter((episode) => !isRight(episode));
    const mistakes = [...groupEpisodes(wrong, answerOf)]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([answer, alike]) => `${answer} ×${alike.length}`);
    const named = mistakes.slice(0, MAX_MISTAKES_NAMED);
    return [
      name,
      own.length,
      100 * (1 - wrong.length / own.length),
      mean(stepsOf(own)),
      quantile(errorsOf(own), 0.5),
      [...named, ...(mistakes.length > named.length ? ['…'] : [])].join(', '),
    ];
  };
  return {
    kind: 'table',
    title: 'Objects',
    columns: [
      { title: 'Object' },
      { title: 'Episodes', digits: 0 },
      { title: 'Correct %', digits: 1 },
      { title: 'Mean steps', digits: 1 },
      { title: 'Median error °', digits: 1 },
      { title: 'Other answers' },
    ],
    rows: [...byObject].map(row),
  };
}

function episodeTable({ episodes, commands, task }: ReportedRun, answerOf: Answering): Panel {
  const listed = [...episodes]
    .sort((a, b) => Number(isRight(a)) - Number(isRight(b)))
    .slice(0, MAX_EPISODES_LISTED)
    .sort((a, b) => a.episode - b.episode);
  const learning = task === 'unsupervised';
  return {
    kind: 'table',
    title: 'Episodes',
    caption:
      listed.length < episodes.length
        ? `${listed.length} of ${episodes.length} are listed, with failures chosen before successes.`
        : undefined,
    commands,
    columns: [
      { title: 'Episode', digits: 0 },
      { title: 'Shown' },
      { title: 'Answer' },
      { title: 'Result', good: RIGHT },
      { title: 'Steps', digits: 0 },
      learning ? { title: 'Learned as' } : { title: 'Error °', digits: 1 },
      { title: 'Seconds', digits: 3 },
    ],
    rows: listed.map((each) => [
      each.episode,
      each.shown,
      answerOf(each),
      each.performance,
      each.steps,
      learning ? each.learnedAs : each.rotationError,
      each.seconds,
    ]),
  };
}
