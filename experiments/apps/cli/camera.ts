import { join, resolve } from 'node:path';
import { mergeLayers } from '../../../configs/layers.js';
import { onFrames } from '../../../configs/scenarios/frames-presets.js';
import type { Config } from '../../../configs/schema.js';
import { cellsOf, ROLE } from '../../../frameworks/cmp/scene-view.js';
import { APP_HFOV } from '../../../frameworks/sensors/frame/frame.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { printable } from '../../../frameworks/input/text.js';
import { table } from '../../../loggers/tables.js';
import { frameSystem } from '../../../configs/assembly/frames.js';
import { recordingsOf } from '../../io/files/recordings.js';
import { configure, runOptions } from './configure.js';
import { print } from './print.js';
import { loadModel } from '../../io/files/model-files.js';
import { checkWritable, writeWhole } from '../../io/files/write-file.js';
import { loadPlugins } from '../../io/plugins/load-plugins.js';
import { episodePlugins } from '../../../configs/assembly/plugins.js';
import type { CameraFlags } from './camera-flags.js';
import { FrameRecognizer, type FrameResult } from '../../../frameworks/vision/frame-recognizer.js';
import { readFrame, readMask } from '../../io/frames/read-frame.js';

/** @param depthPath a depth file, whose kind says whether Monty's app is likely to have taken it */
export async function cameraConfig(
  command: string,
  flags: CameraFlags,
  depthPath?: string,
): Promise<Config> {
  const { intrinsics, hfov, depthScale, at } = flags;
  const frames = mergeLayers({ intrinsics, hfov, depthScale, at });
  const config = configure(mergeLayers(onFrames, { name: command, frames }), command, flags);
  const guessed =
    hfov === undefined && !config.frames?.intrinsics && config.frames?.hfov === APP_HFOV;
  if (guessed && depthPath !== undefined && !/\.data$/i.test(depthPath))
    runOptions(flags).progress?.warn(
      `Assuming a field of view of ${APP_HFOV}°. Sizes depend on it, so give your camera's --intrinsics or --hfov.`,
    );
  await loadPlugins(episodePlugins(config));
  return config;
}

export async function recognize(flags: CameraFlags): Promise<void> {
  const { rgb = '', depth = '', mask, label, out } = flags;
  if (label !== undefined && mask === undefined)
    throw new InputError('--label is a value in a mask. Name the mask with --mask.');
  if (out !== undefined) checkPicturePath(out, [rgb, depth, mask]);
  const config = await cameraConfig('recognize', flags, depth);
  const frame = readFrame({ rgb, depth }, config.frames ?? {});
  const attention = mask === undefined ? {} : { mask: readMask(mask, frame, label) };
  const recognition = await recognizerFor(flags, config).recognize(frame, attention);
  const { result, attended } = recognition;
  if (cellsOf(attended.view, ROLE.object).length === 0)
    runOptions(flags).progress?.warn(
      `${depth} has no depth at ${attended.start.join(',')}. Cameras miss what is shiny, dark or too near.`,
    );
  if (out !== undefined)
    writeWhole(out, (await import('./draw-recognition.js')).drawRecognition(recognition));
  print(
    flags,
    result,
    headline(result),
    poseText(result),
    out === undefined ? '' : `The picture is ${printable(out)}`,
  );
}

export async function serve(flags: CameraFlags): Promise<void> {
  const { host = '127.0.0.1', port = 8080, token = process.env.MONTY_TOKEN, out, json } = flags;
  if (token && !/^[\w.~-]{8,200}$/.test(token))
    throw new InputError(
      'The token goes into a URL. Use at least 8 letters, digits, "_", "-", "." or "~".',
    );
  if (out !== undefined) checkWritable(join(out, 'rgb_0.png'));
  const config = await cameraConfig('serve', flags);
  const recognizer = recognizerFor(flags, config);
  const { FrameServer } = await import('../frame-server/frame-server.js');
  const server = new FrameServer({
    ...{ recognizer, host, port, token, folder: out, camera: config.frames ?? {} },
    onResult: (result): boolean =>
      process.stdout.write(
        `${json ? JSON.stringify(result) : `Frame ${result.frame}: ${headline(result)}`}\n`,
      ),
    warn: (message): boolean => process.stderr.write(`Warning: ${printable(message)}\n`),
  });
  recognizer.prepare();
  process.stderr.write(
    `Listening on ${await server.listen()}\nGive the app that URL. Ctrl-C stops.\n`,
  );
}

function recognizerFor({ model = '' }: CameraFlags, config: Config): FrameRecognizer {
  return new FrameRecognizer(loadModel(model), frameSystem(config, recordingsOf));
}

function checkPicturePath(out: string, inputs: readonly (string | undefined)[]): void {
  if (!/\.png$/i.test(out))
    throw new InputError(`The picture is a PNG, and --out is ${out}. End it with .png.`);
  checkWritable(out);
  if (
    inputs.some(
      (input) => input !== undefined && resolve(input).toLowerCase() === resolve(out).toLowerCase(),
    )
  )
    throw new InputError(`--out would replace ${out}, which is being read. Choose another name.`);
}

function headline({ object, confidence, score, steps, alternatives }: FrameResult): string {
  const others = alternatives.map((each) => `${each.object} (${each.score.toFixed(2)})`).join(', ');
  if (object === null)
    return printable(`Unknown, after ${steps} steps.${others && ` Nearest: ${others}.`}`);
  const sureness = `confidence ${confidence.toFixed(2)}, score ${(score ?? 0).toFixed(2)}`;
  return printable(
    `${object}, after ${steps} steps (${sureness}).${others && ` Next: ${others}.`}`,
  );
}

function poseText({ rotation, translation }: FrameResult): string {
  if (!rotation || !translation) return '';
  const rows = rotation.map((row, axis) => [
    `  ${'xyz'[axis]}`,
    ...[...row, translation[axis]].map((value) => value.toFixed(4)),
  ]);
  return `Rotation, and translation in metres (x right, y down, z forward):\n${table(rows, [1, 2, 3, 4])}`;
}
