import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { monty } from '../support/command.js';
import { examplesIn, runCommandExample, runScriptExample } from '../support/doc-examples.js';
import { scratchFolder } from '../support/files.js';
import { COURTYARD, floor, navMeshOf, objOf } from '../frameworks/simulator/navigation/floors.js';

const episode = (id, start, goal) => ({
  episode_id: id,
  scene_id: 'data/scene_datasets/room.glb',
  start_position: start,
  start_rotation: [0, 0, 0, 1],
  goals: [{ position: goal }],
});

async function workplace() {
  const cwd = scratchFolder();
  const bytes = (await navMeshOf(COURTYARD)).save();
  const files = {
    'room.obj': objOf(COURTYARD),
    'cliff.obj': objOf([floor(0, 0, 3, 3, 0, 9)]),
    'room.navmesh': bytes,
    'cut.navmesh': bytes.slice(0, 500),
    'val.json.gz': JSON.stringify({
      episodes: [episode('near', [1, 0, 4], [9, 0, 4]), episode('apart', [1, 0, 4], [13, 0, 1])],
    }),
    'lost.json': JSON.stringify({ episodes: [episode('7', [40, 0, 4], [9, 0, 4])] }),
  };
  for (const [name, data] of Object.entries(files)) writeFileSync(join(cwd, name), data);
  return cwd;
}

test('it follows a data set, says why an episode fails, and draws that one in red', async () => {
  const cwd = await workplace();
  const args = ['navigate', 'room.navmesh', '--dataset', 'val.json.gz', '--json', '--out', 'out'];
  const summary = JSON.parse((await monty(args, { cwd })).stdout);
  expect(summary).toMatchObject({
    success_percent: 50,
    spl: expect.closeTo(0.5, 1),
    episodes: [
      {
        episode_id: 'near',
        success: true,
        geodesic_distance: expect.closeTo(4 + 4 * Math.SQRT2, 3),
      },
      {
        episode_id: 'apart',
        success: false,
        geodesic_distance: null,
        failure: expect.stringContaining('island'),
      },
    ],
  });
  expect(JSON.parse(readFileSync(join(cwd, 'out/navigation.json'), 'utf8'))).toEqual(summary);
  const { width, data } = PNG.sync.read(readFileSync(join(cwd, 'out/paths.png')));
  const colorAt = (x, z) =>
    [
      ...data.subarray(4 * (Math.round((z * width) / 15) * width + Math.round((x * width) / 15))),
    ].slice(0, 3);
  expect([colorAt(1, 4), colorAt(5, 5), colorAt(1, 9)]).toEqual([
    [220, 30, 30],
    [52, 58, 68],
    [244, 244, 240],
  ]);
  expect(await monty(args, { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--overwrite'),
  });
});

test.each([
  ['cut.navmesh', /cut\.navmesh: The navmesh is cut short/],
  ['cliff.obj', /cliff\.obj: The scene has no floor/],
  ['room.navmesh --dataset lost.json', /Episode 7: The start \(40, 0, 4\) is off the navmesh/],
  ['room.navmesh --set agent_radius=1', /already built/],
  ['room.obj --set agent_radios=1', /Did you mean "agentRadius"/],
])('navigate %s is refused in a line', async (words, message) => {
  const { code, stderr } = await monty(['navigate', '--quiet', ...words.split(' ')], {
    cwd: await workplace(),
  });
  expect(stderr).toMatch(message);
  expect([code, stderr.trim().split('\n').length]).toEqual([2, 1]);
});

test("the page's examples run", async () => {
  const cwd = await workplace();
  const [commands] = examplesIn('docs/navigation.md', 'sh');
  const printed = await runCommandExample(commands, cwd);
  expect(printed[0]).toContain('Reached 20 of 20 goals');
  expect(JSON.parse(printed.at(-1))).toMatchObject({ islands: 2, settings: { agentRadius: 0.2 } });
  const scripts = examplesIn('docs/navigation.md', 'ts');
  for (const script of scripts) {
    const promised = [...script.matchAll(/console\.log\(.*\/\/ (.*)$/gm)].map((match) => match[1]);
    expect((await runScriptExample(script, cwd)).trim().split('\n')).toEqual(promised);
  }
});
