import { mean, range } from '../../frameworks/geometry/scalar.js';
import type { Panel } from './content.js';
import { histogram } from './histogram.js';
import { groupEpisodes, type ReportedEpisode, type ReportedRun } from './run.js';

/** The episodes in which one module learned one object. */
type History = readonly ReportedEpisode[];

const total = (history: History, key: 'steps' | 'seconds'): number =>
  history.reduce((sum, episode) => sum + (episode[key] ?? 0), 0);

export function pretrainingPanels({ episodes }: ReportedRun): Panel[] {
  const histories = [
    ...groupEpisodes(episodes, (each) => `${each.module}\n${each.shown}`).values(),
  ];
  const values = episodes.flatMap(({ steps }) => steps ?? []);
  const observations = histogram('Observations', [{ name: 'Episodes', tone: 'plain', values }], 1);
  return [
    growth(histories),
    { title: 'Observations in an episode', ...observations },
    objectTable(histories),
    episodeTable(episodes),
  ];
}

function growth(histories: readonly History[]): Panel {
  const turns = range(histories.reduce((most, { length }) => Math.max(most, length), 0));
  const values = turns.map((turn) =>
    Math.round(mean(histories.flatMap((history) => history.at(turn)?.nodes ?? []))),
  );
  return {
    kind: 'bars',
    title: 'Growth of a model',
    axes: ['Rotations shown', 'Nodes'],
    labels: turns.map((turn) => String(turn + 1)),
    series: [{ name: 'Mean over the objects', tone: 'good', values }],
  };
}

function objectTable(histories: readonly History[]): Panel {
  return {
    kind: 'table',
    title: 'Objects',
    columns: [
      { title: 'Object' },
      { title: 'Module' },
      { title: 'Nodes', digits: 0 },
      { title: 'Observations', digits: 0 },
      { title: 'Seconds', digits: 2 },
    ],
    rows: histories.map((history) => {
      const { shown, module, nodes } = history[history.length - 1];
      return [shown, module, nodes, total(history, 'steps'), total(history, 'seconds')];
    }),
  };
}

function episodeTable(episodes: readonly ReportedEpisode[]): Panel {
  return {
    kind: 'table',
    title: 'Episodes',
    columns: [
      { title: 'Episode', digits: 0 },
      { title: 'Shown' },
      { title: 'Module' },
      { title: 'Observations', digits: 0 },
      { title: 'Nodes after it', digits: 0 },
      { title: 'Seconds', digits: 3 },
    ],
    rows: episodes.map(({ episode, shown, module, steps, nodes, seconds }) => {
      return [episode, shown, module, steps, nodes, seconds];
    }),
  };
}
