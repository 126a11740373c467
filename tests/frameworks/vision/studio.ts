import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { frameSystem } from '../../../configs/assembly/frames.js';
import { mergeLayers } from '../../../configs/layers.js';
import { preset } from '../../../configs/presets.js';
import { resolveConfig } from '../../../configs/resolve.js';
import { onFrames } from '../../../configs/scenarios/frames-presets.js';
import { degrade } from '../../../experiments/bench/frames/camera-faults.js';
import { photograph, setTable } from '../../../experiments/bench/frames/rendered-frames.js';
import { pretrainedModel } from '../../../experiments/run/pretrain.js';
import { APP_HFOV } from '../../../frameworks/sensors/frame/frame.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { generateMesh } from '../../../frameworks/simulator/generated/generate-mesh.js';
import { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { FrameRecognizer } from '../../../frameworks/vision/frame-recognizer.js';

const assets = new Map();
export function assetOf(name) {
  if (!assets.has(name)) assets.set(name, new ObjectAsset(generateMesh(name)));
  return assets.get(name);
}

export const demoModel = () =>
  pretrainedModel(resolveConfig(preset('demo'), 'demo'), { workers: 1 });

export const recognizerOf = (model, changes = {}) =>
  new FrameRecognizer(model, frameSystem(resolveConfig(mergeLayers(onFrames, changes), '')));

/** A cheap camera's frame of generated objects on a table, with the first at the centre. */
export function shoot(names, seed, shot = {}) {
  const objects = setTable(names.map(assetOf), new Random(seed));
  const lens = {
    width: 320,
    height: 240,
    hfov: APP_HFOV,
    distance: 0.45,
    elevation: 35,
    azimuth: 20,
  };
  const taken = photograph(objects, { ...lens, ...shot });
  return { ...taken, frame: degrade(taken.frame, new Random(seed, JSON.stringify(shot))) };
}

export function colorPng({ width, height, rgb }) {
  return PNG.sync.write({ width, height, data: Buffer.from(rgb) } as PNG, {
    colorType: 2,
    inputColorType: 2,
    inputHasAlpha: false,
    filterType: 0,
  });
}

export function greyPng({ width, height }, values) {
  const bitDepth = values instanceof Uint16Array ? 16 : 8;
  return PNG.sync.write({ width, height, data: Buffer.from(values.buffer) } as PNG, {
    bitDepth,
    colorType: 0,
    inputColorType: 0,
    inputHasAlpha: false,
  });
}

export const depthPng = (frame, scale = 1000) =>
  greyPng(
    frame,
    Uint16Array.from(frame.depth, (metres: number) => Math.round(scale * metres)),
  );

export const rawDepth = ({ depth }) => Buffer.from(depth.buffer);

/** As NumPy's format description lays a version 1 file out. */
export function npy(descr, shape, data, fortran = false) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')}), }`;
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1');
  return Buffer.concat([start, Buffer.from(data.buffer, data.byteOffset, data.byteLength)]);
}

/** In Monty's layout. */
export function writeFrames(folder, frames) {
  mkdirSync(folder, { recursive: true });
  frames.forEach((frame, number) => {
    writeFileSync(join(folder, `rgb_${number}.png`), colorPng(frame));
    writeFileSync(join(folder, `depth_${number}.data`), rawDepth(frame));
  });
  return folder;
}
