import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../../../frameworks/geometry/random.js';
import { range } from '../../../../frameworks/geometry/scalar.js';
import { monty } from '../../../support/command.js';
import { scratchFolder } from '../../../support/files.js';
import { pyramid, SMALL_DEMO, startViewer, watch } from './viewer.js';

let url;
let stop;
beforeAll(
  async () => (url = await startViewer(SMALL_DEMO, { atEnd: (end) => (stop = end) })) && undefined,
);
afterAll(() => stop());

/** Unlike fetch, this sends the path and the headers as they are given. */
function statusOf(path, options = {}) {
  return new Promise((resolve, reject) => {
    const sending = request(url, { path, agent: false, ...options }, (response) => {
      resolve(response.statusCode);
      sending.destroy();
    });
    sending.on('error', reject).end();
  });
}

const upload = (files) =>
  `${JSON.stringify(files.map(([name, text]) => [name, text.length]))}\n${files.map(([, text]) => text).join('')}`;
const post = async (body) => (await fetch(`${url}meshes`, { method: 'POST', body })).json();

describe('the server', () => {
  test('is bound to loopback', () => {
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  });

  test('answers its own origin only', async () => {
    const { port, origin } = new URL(url);
    const own = [
      {},
      { origin },
      { host: `localhost:${port}` },
      { 'sec-fetch-site': 'same-origin' },
    ];
    const foreign = [
      { host: `elsewhere.test:${port}` },
      { host: `elsewhere.test:${port}`, origin: `http://elsewhere.test:${port}` },
      { origin: 'http://elsewhere.test' },
      { origin: 'null' },
      { 'sec-fetch-site': 'cross-site' },
      { 'sec-fetch-site': 'same-site' },
    ];
    for (const headers of own) expect(await statusOf('/catalog', { headers })).toBe(200);
    for (const headers of foreign) {
      for (const path of ['/', '/catalog', '/shows/episode-0'])
        expect(await statusOf(path, { headers })).toBe(403);
      expect(await statusOf('/meshes', { headers, method: 'POST' })).toBe(403);
    }
  });

  test('serves its own three files and no others', async () => {
    for (const path of ['/', '/main.js', '/style.css']) expect(await statusOf(path)).toBe(200);
    const others = ['/../server.js', '/%2e%2e/server.js', '/..\\server.js', '/package.json'];
    for (const path of [...others, '/__proto__', '/shows/__proto__', '/shows/../server.js'])
      expect(await statusOf(path), path).toBe(404);
    expect(await statusOf('/main.js', { method: 'PUT' })).toBe(405);
  });

  test('carries on when a reader leaves in the middle of a recording', async () => {
    expect(await statusOf('/shows/lesson-0')).toBe(200);
    expect((await watch(url, 'episode-1')).outcome.headline).toBe('Recognised: box');
  });

  test('says so when its port is taken', async () => {
    const { code, stderr } = await monty(['view', ...SMALL_DEMO, '--port', new URL(url).port]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/Port \d+ is in use/)]);
  });
});

describe('a dropped mesh', () => {
  test('finds its material among the dropped files, and never on the disk', async () => {
    const material = 'newmtl paint\nKd 1 0 0\n';
    const onDisk = join(scratchFolder(), 'Paint.mtl');
    writeFileSync(onDisk, material);
    const mesh = ['wedge.obj', `mtllib ${onDisk}\nusemtl paint\n${pyramid(0.05)}`];
    const colorOf = async (files) => {
      const response = await fetch(`${url}shows/${(await post(upload(files))).first}`);
      let text = '';
      for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
        const scene = /^{"kind":"scene".*(?=\n)/m.exec((text += chunk));
        if (scene) return JSON.parse(scene[0]).meshes[0][1].parts[0].color;
      }
    };
    expect(await colorOf([mesh, ['paint.MTL', material]])).toEqual([1, 0, 0]);
    expect(await colorOf([mesh])).toEqual([0.8, 0.8, 0.8]);
  });

  test.each([
    [[['notes.txt', 'hello']], /notes.txt is not a mesh/],
    [
      [
        ['a.obj', pyramid(0.1)],
        ['b.obj', pyramid(0.1)],
      ],
      /2 meshes. Drop one at a time/,
    ],
    [[['cloud.obj', 'v 0 0 0\n']], /cloud.obj has no faces/],
    [[['speck.obj', pyramid(1e-5)]], /speck.obj is 0.001 cm across/],
  ])('is refused with a reason: %#', async (files, reason) => {
    expect((await post(upload(files))).refusal).toMatch(reason);
  });

  test('is refused by its stated size, before it is read', async () => {
    const headers = { 'content-length': 2 ** 30 };
    const response = await new Promise((resolve) =>
      request(`${url}meshes`, { method: 'POST', headers, agent: false }, resolve).flushHeaders(),
    );
    expect((await response.toArray()).join('')).toMatch(/256 MB/);
  });

  test('is taken or refused however its upload is damaged', async () => {
    const random = new Random(3);
    const outcomes = new Set();
    for (const body of range(60).map(() => Buffer.from(upload([['a.obj', pyramid(0.1)]])))) {
      body[random.index(body.length)] = random.pick([...Buffer.from('09-"[,\n\0e')]);
      const answer = await post(body);
      expect(answer.refusal ?? answer.first).toBeTypeOf('string');
      outcomes.add('refusal' in answer);
    }
    expect(outcomes.size).toBe(2);
  });
});

test.each([
  [['.'], /has no config.yaml/],
  [['--episodes', '30'], /no episode 30/],
])('monty view %j is an input error', async (args, message) => {
  const { code, stderr } = await monty(['view', ...args], { cwd: scratchFolder() });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
