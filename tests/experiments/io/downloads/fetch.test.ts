import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, it, onTestFinished } from 'vitest';
import { fetchData } from '../../../../experiments/io/downloads/fetch-data.js';
import { readTgz } from '../../../../experiments/io/downloads/tar.js';
import { monty } from '../../../support/command.js';
import { scratchFolder } from '../../../support/files.js';
import { SQUARE } from '../meshes/folders.js';
import {
  expectRefusal,
  expectResultsOrInputErrors,
  mutateBytes,
} from '../../../support/mutation.js';

/** @param entries each a path, contents and a type */
function tar(entries) {
  const blocks = entries.flatMap(([path, contents, type = '0']) => {
    const [header, body] = [Buffer.alloc(512), Buffer.from(contents)];
    header.write(path);
    header.write(body.length.toString(8).padStart(11, '0'), 124);
    header.write(`        ${type}`, 148);
    header.write(`${header.reduce((a, b) => a + b).toString(8)}\0`, 148);
    return [header, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

const scan = (name, mesh = SQUARE, ...others) =>
  gzipSync(tar([[`${name}/`, '', '5'], [`${name}/google_16k/textured.obj`, mesh], ...others]));

const MUG = '/google/025_mug_google_16k.tgz';
const YCB = {
  '/objects.json': JSON.stringify({ objects: ['023_wine_glass', '024_bowl', '025_mug'] }),
  '/google/024_bowl_google_16k.tgz': scan('024_bowl'),
  [MUG]: scan('025_mug'),
};

/** A server on loopback. While `cuts` lasts, it hangs up 20 bytes into an archive. */
async function mirror(contents) {
  const state = { files: { ...contents }, cuts: 0, requests: [], from: '' };
  const server = createServer(({ url, headers }, response) => {
    state.requests.push([url, headers.range]);
    if (!(url in state.files)) return void response.writeHead(403).end();
    const bytes = Buffer.from(state.files[url]);
    const etag = `"${createHash('sha256').update(bytes).digest('hex')}"`;
    const start = headers['if-range'] === etag ? parseInt(headers.range.slice(6)) : 0;
    const range =
      start > 0 ? { 'content-range': `bytes ${start}-${bytes.length - 1}/${bytes.length}` } : {};
    response.writeHead(start > 0 ? 206 : 200, {
      etag,
      'content-length': state.claim ?? bytes.length - start,
      ...range,
    });
    if (!url.endsWith('.tgz') || state.cuts-- <= 0) return void response.end(bytes.subarray(start));
    response.write(bytes.subarray(start, start + 20));
    setTimeout(() => response.destroy(), 200);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  state.from = `http://127.0.0.1:${server.address().port}`;
  return state;
}

const meshIn = (folder) =>
  readFileSync(join(folder, '025_mug', 'google_16k', 'textured.obj'), 'utf8');

it('puts YCB where a preset looks for it, which names the command until then', async () => {
  const { from, requests } = await mirror(YCB);
  const home = scratchFolder();
  const env = { MONTY_DATA: '', HOME: home, XDG_DATA_HOME: home, LOCALAPPDATA: home };
  const preset = () =>
    monty(['run', 'base_10simobj_surf_agent', '--workers', '1'], { env, cwd: home });
  const before = await preset();
  expect([before.code, before.stderr]).toEqual([
    2,
    expect.stringContaining('Get it with "monty data fetch ycb"'),
  ]);
  const { stdout, stderr } = await monty(['data', 'fetch', 'ycb', '--from', from, '--json'], {
    env,
  });
  const report = JSON.parse(stdout);
  expect(stderr).toContain('Downloading ycb (3)');
  expect(report).toMatchObject({
    fetched: ['024_bowl', '025_mug'],
    unavailable: ['023_wine_glass'],
  });
  expect([readdirSync(report.folder), meshIn(report.folder)]).toEqual([report.fetched, SQUARE]);
  expect((await preset()).stderr).toMatch(
    /no object "e_cups".*finish it with "monty data fetch ycb"/,
  );
  requests.length = 0;
  expect((await fetchData('ycb', { from, folder: report.folder })).present).toEqual(report.fetched);
  expect(requests.map(([url]) => url)).not.toContain(MUG);
});

it.each([
  ['goes on from where it was cut off', SQUARE],
  ['starts again if the file has changed', `${SQUARE}# new\n`],
])('%s', async (_, mesh) => {
  const server = await mirror(YCB);
  const options = { from: server.from, folder: scratchFolder(), objects: ['mug'] };
  server.cuts = 3;
  await expect(fetchData('ycb', options)).rejects.toThrow('Run the command again');
  expect(readdirSync(options.folder)).toEqual(['.downloads']);
  server.files[MUG] = scan('025_mug', mesh);
  await fetchData('ycb', options);
  expect(server.requests.at(-1)).toEqual([MUG, expect.stringMatching(/^bytes=[246]0-$/)]);
  expect([readdirSync(options.folder), meshIn(options.folder)]).toEqual([['025_mug'], mesh]);
});

it.each([
  ['leads outside', { [MUG]: scan('025_mug', SQUARE, ['../../../stray', 'x']) }],
  ['leads outside', { [MUG]: scan('025_mug', SQUARE, ['a\\..\\..\\stray', 'x']) }],
  [
    'leads outside',
    { [MUG]: scan('025_mug', SQUARE, ['long', '../../../stray', 'L'], ['a', 'x']) },
  ],
  ['unexpected end', { [MUG]: scan('025_mug').subarray(0, 60) }],
  ['no google_16k/textured.obj', { [MUG]: gzipSync(tar([['a', 'x']])) }],
  ['not a list', { '/objects.json': '{"objects": ["../025_mug"]}' }],
  ['Did you mean "mugs"', { '/objects.json': '{"objects": ["025_mugs"]}' }],
])('refuses, and leaves nothing behind: %s', async (message, changes) => {
  const { from } = await mirror({ ...YCB, ...changes });
  const root = scratchFolder();
  await expectRefusal(
    () => fetchData('ycb', { from, folder: join(root, 'ycb'), objects: ['mug'] }),
    message,
  );
  expect(readdirSync(root, { recursive: true })).toEqual(['ycb']);
});

it('refuses an oversized download before it has it', async () => {
  const server = Object.assign(await mirror(YCB), { claim: 2 ** 40 });
  await expect(fetchData('ycb', { from: server.from, folder: scratchFolder() })).rejects.toThrow(
    'larger than 256 MB',
  );
});

it("keeps Omniglot's zips, unless one is not a zip", async () => {
  const [images, strokes] = ['images', 'strokes'].map((kind) => `${kind}_background_small1.zip`);
  const zip = Buffer.from(zipSync({ 'a.txt': Buffer.from('START') }));
  const { from, files } = await mirror({ [`/${images}`]: zip, [`/${strokes}`]: '<html>' });
  const folder = scratchFolder();
  await expectRefusal(
    () => fetchData('omniglot', { from, folder }),
    `${strokes} is not the expected`,
  );
  files[`/${strokes}`] = zip;
  expect(await fetchData('omniglot', { from, folder })).toMatchObject({
    present: [images],
    fetched: [strokes],
  });
  expect(readFileSync(join(folder, strokes))).toEqual(zip);
});

it('reads long paths from an archive, and no links', () => {
  const entries = [
    ['link', '', '2'],
    ['pax', '14 path=a/b/c\n', 'x'],
    ['short', 'x'],
    ['./d', 'y'],
  ];
  expect(readTgz(gzipSync(tar(entries)), 'a.tgz').map(({ steps }) => steps)).toEqual([
    ['a', 'b', 'c'],
    ['d'],
  ]);
});

it('gives files inside the folder or an input error, however an archive is mutated', () => {
  const whole = tar([
    ['long', 'a/.a./b', 'L'],
    ['a', SQUARE],
    ['a/b.c', 'x'],
  ]);
  return expectResultsOrInputErrors('tar', 500, (random) => {
    for (const { steps } of readTgz(gzipSync(mutateBytes(whole, random)), 'a.tgz'))
      expect(join('root', ...steps)).toMatch(/^root./);
  });
});
