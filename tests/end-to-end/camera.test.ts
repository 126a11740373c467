import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { PNG } from 'pngjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadModel, saveModel } from '../../experiments/io/files/model-files.js';
import { monty, startMonty } from '../support/command.js';
import { examplesIn, runCommandExample } from '../support/doc-examples.js';
import { scratchFolder } from '../support/files.js';
import {
  colorPng,
  demoModel,
  depthPng,
  greyPng,
  rawDepth,
  shoot,
  writeFrames,
} from '../frameworks/vision/studio.js';

const [recognizing, learning, running] = examplesIn('docs/camera-frames.md', 'sh');
const { frame, labels } = shoot(['box', 'can', 'ball'], 4);
const bottle = shoot(['bottle'], 1).frame;

async function kitchen() {
  const cwd = scratchFolder();
  saveModel(join(cwd, 'kitchen.monty'), await demoModel());
  writeFileSync(join(cwd, 'color.png'), colorPng(frame));
  writeFileSync(join(cwd, 'depth.png'), depthPng(frame));
  writeFileSync(join(cwd, 'labels.png'), greyPng(frame, labels));
  return cwd;
}

const answersIn = (folder) =>
  parse(readFileSync(join(folder, 'eval_stats.csv')), { columns: true, bom: true }).map((row) => [
    row['primary_target_object'],
    row['most_likely_object'],
    row['rotation_error'],
  ]);

describe('the camera commands', () => {
  it('recognises, and draws the model on the object', async () => {
    const cwd = await kitchen();
    const [text, json] = await runCommandExample(recognizing, cwd);
    expect(text).toMatch(/^box, after \d+ steps/);
    expect(JSON.parse(json)).toMatchObject({ object: 'can', steps: 90 });
    const { width, data } = PNG.sync.read(readFileSync(join(cwd, 'found.png')));
    const drawnOn = labels.filter(
      (_, at) => data[4 * (Math.floor(at / 320) * width + 320 + (at % 320))] !== frame.rgb[3 * at],
    );
    expect(drawnOn.length).toBeGreaterThan(500);
    expect(drawnOn.filter((label) => label === 1).length / drawnOn.length).toBeGreaterThan(0.8);
  });

  it.each([
    [['--at', '400,10'], /400,10 is outside the frame/],
    [['--out', 'color.png'], /would replace color.png/],
    [['--intrinsics', '1,2'], /4 numbers/],
  ])('refuses %j', async (flags, message) => {
    const files = ['--model', 'kitchen.monty', '--rgb', 'color.png', '--depth', 'depth.png'];
    const result = await monty(['recognize', ...files, ...flags], { cwd: await kitchen() });
    expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  });

  it('adds an object from frames to a model', async () => {
    const cwd = await kitchen();
    writeFrames(join(cwd, 'teapot'), [bottle]);
    await runCommandExample(learning, cwd);
    const names = loadModel(join(cwd, 'more.monty')).modules[0].objects.map(({ name }) => name);
    expect(names).toHaveLength(7);
    expect(names).toContain('teapot');
  });

  it("runs Monty's scene folders, and says what it needs when they are missing", async () => {
    const cwd = await kitchen();
    writeFrames(join(cwd, 'scenes', '0_box'), [frame]);
    writeFrames(join(cwd, 'scenes', '1_bottle'), [bottle]);
    await runCommandExample(running, cwd);
    expect(answersIn(join(cwd, 'photographs'))).toEqual([
      ['box', 'box', ''],
      ['bottle', 'bottle', ''],
    ]);
    const missing = await monty(['run', 'dark_world_image_on_scanned_model'], {
      cwd,
      env: { MONTY_DATA: cwd },
    });
    expect(missing).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/dark_scenes.*rgb_0.png.*documentation/),
    });
  });

  it('serves frames into a folder that a stream reads', async () => {
    const cwd = await kitchen();
    const server = startMonty(
      ['serve', '--model', 'kitchen.monty', '--port', '0', '--out', 'in', '--json'],
      { cwd, env: { MONTY_TOKEN: '' } },
    );
    const stream = startMonty(
      [
        'run',
        'world_image_from_stream_on_scanned_model',
        '--data',
        'in',
        '--model',
        'kitchen.monty',
        '--set',
        'frames.stream.frames=1',
        '--workers',
        '1',
        '--out',
        'run',
      ],
      { cwd },
    );
    onTestFinished(() => [server, stream].forEach(({ child }) => child.kill()));
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec((await once(server.child.stderr, 'data'))[0]);
    const printed = once(server.child.stdout, 'data');
    await Promise.all([
      fetch(`${url}/depth.data`, { method: 'PUT', body: rawDepth(bottle) }),
      fetch(`${url}/rgb.png`, { method: 'PUT', body: colorPng(bottle) }),
    ]);
    expect(JSON.parse((await printed)[0])).toMatchObject({ frame: 0, object: 'bottle' });
    expect(await stream.finished).toMatchObject({ code: 0 });
    expect(answersIn(join(cwd, 'run'))).toEqual([['no_label', 'bottle', '']]);
  });
});
