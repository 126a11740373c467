import { mean, range } from '../../frameworks/geometry/scalar.js';
import type { Panel } from './content.js';
import { histogram } from './histogram.js';
import { groupEpisodes, type ReportedEpisode, type ReportedRun } from './run.js';

/** The episodes in which one module learned one object. */
type Course = readonly ReportedEpisode[];

const total = (course: Course, key: 'steps' | 'seconds'): number =>
  course.reduce((sum, episode) => sum + (episode[key] ?? 0), 0);

export function pretrainingPanels({ episodes }: ReportedRun): Panel[] {
  const courses = [...groupEpisodes(episodes, (each) => `${each.module}\n${each.shown}`).values()];
  const values = episodes.flatMap(({ steps }) => steps ?? []);
  const observations = histogram('Observations', [{ name: 'Episodes', tone: 'plain', values }], 1);
  return [
    growth(courses),
    { title: 'Observations in an episode', ...observations },
    objectTable(courses),
    episodeTable(episodes),
  ];
}

function growth(courses: readonly Course[]): Panel {
  const turns = range(courses.reduce((most, { length }) => Math.max(most, length), 0));
  const values = turns.map((turn) =>
    Math.round(mean(courses.flatMap((course) => course.at(turn)?.nodes ?? []))),
  );
  return {
    kind: 'bars',
    title: 'Growth of a model',
    axes: ['Rotations shown', 'Nodes'],
    labels: turns.map((turn) => String(turn + 1)),
    series: [{ name: 'Mean over the objects', tone: 'good', values }],
  };
}

function objectTable(courses: readonly Course[]): Panel {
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
    rows: courses.map((course) => {
      const { shown, module, nodes } = course[course.length - 1];
      return [shown, module, nodes, total(course, 'steps'), total(course, 'seconds')];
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
