import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decodeFrame } from '../../../experiments/io/frames/read-frame.js';
import { FrameServer } from '../../../experiments/apps/frame-server/frame-server.js';
import { Gate } from '../../../experiments/apps/frame-server/gate.js';
import { Pairing } from '../../../experiments/apps/frame-server/pairing.js';
import { scratchFolder } from '../../support/files.js';
import {
  colorPng,
  demoModel,
  recognizerOf,
  rawDepth,
  shoot,
} from '../../frameworks/vision/studio.js';

const captures = [
  ['box', 'can'],
  ['bottle', 'ball'],
].map((names, seed) => {
  const { frame } = shoot(names, seed);
  return { rgb: colorPng(frame), depth: rawDepth(frame) };
});
const [box, bottle] = captures;

describe('pairing', () => {
  /** Each arrival is a kind, a capture, and the second at which it comes. */
  function pairsOf(...arrivals) {
    const pairing = new Pairing(
      (uploads) => decodeFrame(uploads, {}),
      () => undefined,
    );
    const pairs = arrivals.flatMap(([kind, capture, second, from = {}]) => {
      const times = { started: 1000 * second, ended: 1000 * second + 50 };
      return pairing.add({
        kind,
        path: `${capture}`,
        bytes: captures[capture][kind],
        sender: 'a',
        frameName: null,
        ...times,
        ...from,
      });
    });
    return [...pairs, ...pairing.expire(Infinity, [])].map(
      ({ uploads }) => uploads.rgb.path + uploads.depth.path,
    );
  }

  it('joins halves in either order', () => {
    expect(pairsOf(['depth', 0, 0], ['rgb', 0, 0.1], ['rgb', 1, 0.2], ['depth', 1, 0.3])).toEqual([
      '00',
      '11',
    ]);
  });

  it.each([
    ['rgb', 'depth'],
    ['depth', 'rgb'],
  ])('drops a lone %s, however soon the next frame comes', (lone, other) => {
    for (const second of [0.2, 5]) {
      expect(pairsOf([lone, 0, 0], [lone, 1, second], [other, 1, second + 0.1])).toEqual(['11']);
      expect(pairsOf([lone, 0, 0], [other, 1, second], [lone, 1, second + 0.1])).toEqual(['11']);
    }
    expect(pairsOf([lone, 0, 0], [other, 1, 5])).toEqual([]);
  });

  it('keeps senders and named frames apart', () => {
    for (const from of [{ sender: 'b' }, { frameName: '7' }])
      expect(
        pairsOf(['rgb', 0, 0], ['depth', 1, 0, from], ['depth', 0, 0], ['rgb', 1, 0, from]).sort(),
      ).toEqual(['00', '11']);
  });
});

describe('the server', () => {
  async function start(options = {}) {
    const warnings = [];
    const server = new FrameServer({
      recognizer: recognizerOf(await demoModel()),
      ...{
        camera: {},
        host: '127.0.0.1',
        port: 0,
        onResult() {},
        warn: (text) => warnings.push(text),
      },
      ...options,
    });
    const url = await server.listen();
    onTestFinished(() => server.close());
    const put = (name, body, headers = {}) =>
      fetch(`${url}/${name}`, { method: 'PUT', body, headers });
    return { url, put, warnings };
  }
  const statusOf = async (pending) => {
    const [response] = await once(pending, 'response');
    pending.destroy();
    return response.statusCode;
  };

  it("takes the app's two uploads at once, stores them, and answers", async () => {
    const folder = scratchFolder();
    const { url, put } = await start({ folder });
    const replies = await Promise.all([put('depth.data', box.depth), put('rgb.png', box.rgb)]);
    expect(replies.map(({ status }) => status)).toEqual([201, 201]);
    expect(await Promise.all(replies.map((reply) => reply.text()))).toEqual([
      'depth_0.data\n',
      'rgb_0.png\n',
    ]);
    expect(await (await fetch(`${url}/results/latest`)).json()).toMatchObject({
      frame: 0,
      object: 'box',
    });
    expect(readFileSync(join(folder, 'depth_0.data')).equals(box.depth)).toBe(true);
    for (const path of ['rgb_0.png', 'package.json', 'results/1'])
      expect((await fetch(`${url}/${path}`)).status).toBe(404);

    const again = await start({ folder });
    await again.put('rgb.png', bottle.rgb);
    const reply = await again.put('depth.data', bottle.depth, { accept: 'application/json' });
    expect(await reply.json()).toMatchObject({ frame: 1, object: 'bottle' });
  });

  it('forgets a frame whose upload broke off, or that does not decode', async () => {
    const folder = scratchFolder();
    const { url, put, warnings } = await start({ folder });
    await put('rgb.png', box.rgb);
    const broken = request(`${url}/depth.data`, {
      method: 'PUT',
      headers: { 'content-length': box.depth.length },
    });
    broken
      .on('error', () => undefined)
      .write(box.depth.subarray(0, 1000), () => broken.socket.end());
    await vi.waitFor(() => expect(warnings.join()).toMatch(/cut short/), 60_000);
    await put('depth.data', bottle.depth.subarray(4));
    const reply = await put('rgb.png', bottle.rgb);
    expect([reply.status, await reply.text()]).toEqual([
      400,
      expect.stringMatching(/cut short, or of another size/),
    ]);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('refuses an upload that is too large before reading it', async () => {
    const { url } = await start();
    const large = request(`${url}/rgb.png`, {
      method: 'PUT',
      headers: { 'content-length': 2 ** 30 },
    });
    large.flushHeaders();
    expect(await statusOf(large)).toBe(413);
  });

  it('wants its token, in the path or a header', async () => {
    const { url, put } = await start({ token: 'open-sesame' });
    const { origin } = new URL(url);
    expect((await put('rgb.png', box.rgb)).status).toBe(201);
    expect((await fetch(origin, { headers: { authorization: 'Bearer open-sesame' } })).status).toBe(
      200,
    );
    for (const path of ['', '/open-barley/results/latest'])
      expect((await fetch(origin + path)).status).toBe(401);
  });

  it('is not made without a token beyond loopback', () => {
    expect(() => new FrameServer({ host: '0.0.0.0' } as never)).toThrow(/needs a token/);
  });

  it('limits the rate of each sender, and without a token answers only to loopback names', () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const gate = new Gate(undefined);
    const ask = (remoteAddress, host = 'localhost:80') =>
      gate.admit(
        { socket: { remoteAddress }, headers: { host } } as never,
        new URL('http://localhost/results/0'),
      );
    for (let count = 0; count < 60; count++) ask('a');
    expect(() => ask('a')).toThrow(/20 requests a second/);
    expect(() => ask('b', 'elsewhere.example')).toThrow(/only to localhost/);
    vi.advanceTimersByTime(100);
    expect(ask('a')).toEqual(['results', '0']);
  });
});
