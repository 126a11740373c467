import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { mergeLayers } from '../../../configs/layers.js';
import { preset } from '../../../configs/presets.js';
import { resolveConfig } from '../../../configs/resolve.js';
import { evaluate } from '../../../experiments/run/evaluate.js';
import { saveModel } from '../../../experiments/io/files/model-files.js';
import { loadObject } from '../../../experiments/io/meshes/load-object.js';
import { pretrain } from '../../../experiments/run/pretrain.js';
import { arrange } from '../../../experiments/scenarios/room/arrangement.js';
import { itinerary } from '../../../experiments/scenarios/room/itinerary.js';
import { openRoom } from '../../../experiments/scenarios/room/room.js';
import { GENERATED_OBJECTS } from '../../../experiments/io/meshes/object-source.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { planDistance } from '../../../frameworks/simulator/navigation/ground-plan.js';
import { SILENT } from '../../../loggers/progress.js';
import { examplesIn, runCommandExample } from '../../support/doc-examples.js';
import { scratchFolder } from '../../support/files.js';
import { floor, objOf } from '../../frameworks/simulator/navigation/floors.js';

const names = GENERATED_OBJECTS.slice(0, 3);
const base = {
  objects: { dataset: 'generated', up: 'y', names },
  episodes: { epochs: 1 },
  seed: 3,
};
const configWith = (layer = {}) =>
  resolveConfig(mergeLayers(preset('room_tour'), base, layer), 'test');
const options = { workers: 1, progress: SILENT };
const room = await openRoom(configWith().room);
let model;

beforeAll(async () => {
  ({ model } = await pretrain(configWith(), options));
}, 300_000);

test('objects stand apart on the tops of the furniture', async () => {
  const assets = new Map();
  for (const name of names) assets.set(name, await loadObject({ kind: 'generated', name }));
  for (let seed = 0; seed < 5; seed++) {
    const roomObjects = arrange(room, assets, new Random(seed));
    for (const { name, position, radius } of roomObjects) {
      const underside = position[1] + assets.get(name).bounds.min[1];
      expect([0.45, 0.55, 0.6, 0.72, 0.75, 0.88]).toContain(Number(underside.toFixed(3)));
      const others = roomObjects.filter((other) => other.name !== name);
      for (const other of others)
        expect(planDistance(other.position, position)).toBeGreaterThan(radius + other.radius);
    }
  }
});

test('a large set is shown in turns, each of which is toured before the next', () => {
  const visits = itinerary(configWith({ room: { objectsAtOnce: 2 } }), [...'abcde'], 0);
  expect(visits.map(({ name }) => name).sort()).toEqual([...'abcde']);
  expect(
    visits
      .map(({ neighbours }) => neighbours.join(''))
      .join(' ')
      .split(' ')
      .filter((each, at, all) => each !== all[at - 1])
      .sort(),
  ).toEqual(['ab', 'cd', 'e']);
});

test('the agent walks to each object and names it, and an episode is the same alone', async () => {
  const config = configWith({ room: { looksPerViewpoint: 4 } });
  const { answers, trace } = await evaluate(config, { ...options, model, trace: true });
  expect(answers.map((answer) => answer.most_likely_object)).toEqual(
    answers.map((answer) => answer.primary_target_object),
  );
  for (const { episode, primary_target_position: target } of answers) {
    const steps = trace.filter((step) => step.episode === episode && step.actions.length > 0);
    const eyes = steps.map(({ actions }) => actions[0].location);
    expect(eyes.every(([x, y, z]) => room.pathFinder.isNavigable([x, y - 1.3, z], 0.01))).toBe(
      true,
    );
    // A slide round a corner may end up to two steps from where it began.
    expect(Math.max(...eyes.slice(1).map((eye, at) => planDistance(eye, eyes[at])))).toBeLessThan(
      0.5,
    );
    const stands = eyes.filter((_, at) => steps[at + 1]?.learning_modules.length > 0);
    expect(new Set(stands.map(String)).size).toBeGreaterThan(1);
    expect(stands.every((eye) => planDistance(eye, target) < 1.4)).toBe(true);
  }
  const alone = await evaluate(config, { ...options, model, episodes: [2] });
  expect({ ...alone.answers[0], time: 0 }).toEqual({ ...answers[2], time: 0 });
});

test("the page's tour without data runs", async () => {
  const cwd = scratchFolder();
  saveModel(join(cwd, 'three.monty'), model);
  const command = examplesIn('docs/navigation.md', 'sh')[1].trim().split('\n').at(-1);
  const flags = `--model three.monty --set objects.names=${names[0]} --episodes 0 --workers 1`;
  const [printed] = await runCommandExample(`${command} ${flags}`, cwd);
  expect(printed).toContain('100.0% correct in 1 episode');
});

test('a room without a floor or furniture, and keys that do not apply, are refused', async () => {
  const path = join(scratchFolder(), 'room.obj');
  const run = (layer) => evaluate(configWith(layer), { ...options, model });
  writeFileSync(path, objOf([floor(0, 0, 3, 3, 0, 9)]));
  await expect(run({ room: { path } })).rejects.toThrow('room.obj: The scene has no floor');
  writeFileSync(path, objOf([floor(0, 0, 3, 3)]));
  await expect(run({ room: { path } })).rejects.toThrow('no free, level furniture');
  await expect(run({ agent: { type: 'surface' } })).rejects.toThrow('one distant agent');
  await expect(run({ episodes: { distractors: 2 } })).rejects.toThrow(
    '"episodes.distractors" does not apply',
  );
});
