import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MONTY_FIGURES } from '../../../configs/monty-figures.js';
import { preset, PRESET_NAMES } from '../../../configs/presets.js';
import { resolveConfig } from '../../../configs/resolve.js';
import { readRun } from '../../../experiments/run/report/read-run.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { composeReport } from '../../../loggers/report/compose.js';
import { histogram } from '../../../loggers/report/histogram.js';
import { monty } from '../../support/command.js';
import { AWKWARD_NAMES, row, runFolder } from './runs.js';

const reportOf = async (folder) => composeReport(await readRun(folder));
const panel = (report, title) => report.panels.find((each) => each.title === title);
const cellsOf = ({ rows, columns, cells }) =>
  cells.map(({ x, y, count, tone }) => `${rows[y]} ${columns[x]} ${count} ${tone}`);

const MIXED = [
  row(0, 'mug', 'cup'),
  row(1, 'cup', 'cup'),
  row(2, 'mug', 'mug'),
  row(3, 'cup', null),
  row(4, 'mug', 'mug'),
  row(5, 'cup', null, { system_performance: 'error', monty_matching_steps: null }),
];

describe('an evaluation', () => {
  test('counts answers by object, with unknowns and errors apart', async () => {
    const report = await reportOf(runFolder(MIXED));
    expect(cellsOf(panel(report, 'Confusion matrix'))).toEqual([
      'mug cup 1 bad',
      'mug mug 2 good',
      'cup cup 1 good',
      'cup (unknown) 1 plain',
      'cup (error) 1 bad',
    ]);
    expect(panel(report, 'Objects').rows).toEqual([
      ['mug', 3, expect.closeTo(200 / 3), 12, 1.5, 'cup ×1'],
      ['cup', 3, expect.closeTo(100 / 3), 12, 0.5, '(unknown) ×1, (error) ×1'],
    ]);
  });

  test("judges an episode once, by the system's answer", async () => {
    const dissent = { primary_performance: 'confused', most_likely_object: 'cup' };
    const rows = [row(0, 'mug', 'mug', dissent), row(0, 'mug', 'mug', { lm_id: 'LM_1' })];
    expect(panel(await reportOf(runFolder(rows)), 'Episodes').rows).toEqual([
      [0, 'mug', 'mug', 'correct', 10, 0, 0.25],
    ]);
  });

  test('says so when episodes threw, or are missing from the statistics', async () => {
    const notesFor = async (summary) => (await reportOf(runFolder(MIXED, { summary }))).notes;
    expect(await notesFor({ episodes: 6 })).toEqual([]);
    expect(
      await notesFor({ episodes: 9, failures: [{ episode: 5, message: 'No power' }] }),
    ).toEqual([
      expect.stringMatching(/holds 6 episodes, but .* 9/),
      expect.stringMatching(/Episode 5: No power/),
    ]);
  });

  test('leaves rotations out when none was scored', async () => {
    const rows = [row(0, 'a', 'a', { system_rotation_error: null })];
    const summary = { correct_percent: 100, rotation_error_mean: null };
    const report = await reportOf(runFolder(rows, { summary, config: { omniglot: {} } }));
    expect(panel(report, 'Rotation error')).toBeUndefined();
    expect(report.figures.map(({ label }) => label)).toEqual(['Correct', 'Episodes']);
    expect(panel(report, 'Episodes').commands).toHaveLength(1);
  });

  test("puts Monty's figures beside those of a preset that has them", async () => {
    const summary = { correct_percent: 99, matching_steps_mean: 40 };
    const figuresFor = (name) => reportOf(runFolder(MIXED, { summary, config: { name } }));
    const known = await figuresFor('randrot_noise_77obj_surf_agent');
    expect(known.figures.slice(0, 2)).toMatchObject([
      { value: '99.0%', monty: '98.3%' },
      { value: '40.0', monty: '92.0' },
    ]);
    expect(known.notes.join()).toMatch(/never stops before step 21/);
    expect((await figuresFor('constructor')).figures[0].monty).toBeUndefined();
  });

  test("Monty's figures are for presets with as many episodes as ours", () => {
    for (const [name, { episodes }] of MONTY_FIGURES) {
      expect(PRESET_NAMES).toContain(name);
      const config = resolveConfig(preset(name), name);
      expect(config.episodes.epochs * config.objects.names.length, name).toBe(episodes);
    }
  });
});

test('without labels, the models are the columns and a replay starts from episode 0', async () => {
  const rows = [
    row(0, 'mug', null, { learned_as: 'new_object0' }),
    row(1, 'mug', 'new_object0', { system_performance: 'correct', learned_as: 'new_object0' }),
  ];
  const report = await reportOf(runFolder(rows, { config: { task: 'unsupervised' } }));
  expect(panel(report, 'Confusion matrix').columns).toEqual(['new_object0', '(new)']);
  expect(panel(report, 'Episodes').rows[0]).toContain('new_object0');
  expect(panel(report, 'Episodes').commands[0].prefix).toMatch(/--episodes 0-$/);
});

test('a pretraining shows how its models grew', async () => {
  const trainRow = (episode, name, nodes) => ({
    ...{ lm_id: 'LM_0', episode, primary_target_object: name },
    ...{ num_steps: 50, nodes, time: 1 },
  });
  const rows = [
    trainRow(0, 'a', 10),
    trainRow(1, 'b', 30),
    trainRow(2, 'a', 40),
    trainRow(3, 'b', 60),
  ];
  const summary = { episodes: 4, objects: [{ nodes: 40 }, { nodes: 60 }] };
  const report = await reportOf(runFolder(rows, { summary, config: { task: 'pretrain' } }));
  expect(report.figures.map(({ value }) => value)).toEqual(['2', '100', '4']);
  expect(panel(report, 'Growth of a model').series[0].values).toEqual([20, 50]);
  expect(panel(report, 'Objects').rows[1]).toEqual(['b', 'LM_0', 60, 100, 2]);
});

test('a histogram puts each value in the last bin that starts at or below it', () => {
  const hundredths = fc.integer({ min: 0, max: 18_000 }).map((value) => value / 100);
  const property = fc.property(fc.array(hundredths, { minLength: 1, maxLength: 200 }), (values) => {
    const { labels, series } = histogram('', [{ name: '', tone: 'plain', values }], 0.1);
    const edges = labels.map((label) => Number(label.replace('≥', '')));
    const counts = edges.map(
      (edge, bin) => values.filter((v) => v >= edge && v < (edges[bin + 1] ?? Infinity)).length,
    );
    expect(series[0].values).toEqual(counts);
    expect(labels.length).toBeLessThanOrEqual(26);
  });
  fc.assert(property, { seed: 1 });
});

test('a command quotes its folder, or leaves out one that a shell would act on', async () => {
  const prefixIn = async (name) => (await readRun(runFolder(MIXED, { name }))).commands[1].prefix;
  expect(await prefixIn('my run & more')).toMatch(/^monty view ".*\/my run & more" --episodes $/);
  expect(await prefixIn('$(date)')).toBe('monty view . --episodes ');
});

describe("a run's files", () => {
  const rows = AWKWARD_NAMES.map((name, episode) => row(episode, name, name));

  test.each([
    ['as written', (text) => text],
    ['with a mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}\r\n`],
    ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['in Windows-1252', (text) => Buffer.from(text, 'latin1')],
    ['with semicolons', (text) => text.replace(/,(?!"")/g, ';').replaceAll('0.25', '0,25')],
  ])('keep their names %s', async (_, save) => {
    const path = join(runFolder(rows), 'eval_stats.csv');
    writeFileSync(path, save(readFileSync(path, 'utf8')));
    const { episodes } = await readRun(join(path, '..'));
    expect(episodes.map(({ shown, seconds }) => [shown, seconds])).toEqual(
      AWKWARD_NAMES.map((name) => [name, 0.25]),
    );
  });

  test('give a report or an input error however they are damaged', async () => {
    const folder = runFolder(MIXED, { summary: { correct_percent: 50 } });
    const random = new Random(7);
    const outcomes = new Set();
    for (const trial of range(150)) {
      const path = join(folder, ['eval_stats.csv', 'summary.json', 'config.yaml'][trial % 3]);
      const whole = readFileSync(path);
      const damaged = Buffer.from(whole);
      damaged[random.index(whole.length)] = random.pick([...Buffer.from('",\n-e9{[\0\xff')]);
      writeFileSync(
        path,
        damaged.subarray(0, random.chance(0.2) ? random.index(whole.length) : undefined),
      );
      const error = await reportOf(folder).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (error) expect(error).toBeInstanceOf(InputError);
      outcomes.add(Boolean(error));
      writeFileSync(path, whole);
    }
    expect(outcomes.size).toBe(2);
  });

  test('are named when one is missing', async () => {
    const folder = runFolder(MIXED);
    rmSync(join(folder, 'summary.json'));
    const { code, stderr } = await monty(['report', folder]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/^error: .* has no summary.json\. .*\n$/);
  });
});
