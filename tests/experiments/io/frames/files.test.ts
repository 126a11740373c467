import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import CRC32 from 'crc-32';
import fc from 'fast-check';
import jpeg from 'jpeg-js';
import { describe, expect, it } from 'vitest';
import { findFrameFolders } from '../../../../experiments/io/frames/frame-folders.js';
import { awaitFrame } from '../../../../experiments/io/frames/frame-stream.js';
import { decodeFrame, readFrame, readMask } from '../../../../experiments/io/frames/read-frame.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { InputError } from '../../../../frameworks/input/input-error.js';
import { realData, scratchFolder } from '../../../support/files.js';
import {
  colorPng,
  depthPng,
  greyPng,
  npy,
  rawDepth,
  writeFrames,
} from '../../../frameworks/vision/studio.js';

const frame = {
  width: 4,
  height: 3,
  rgb: Uint8Array.from({ length: 36 }, (_, at) => 7 * at),
  depth: Float32Array.from({ length: 12 }, (_, at) => (at === 5 ? 0 : 0.5 + at / 8)),
};
const decode = (depth, camera = {}, rgb = colorPng(frame)) =>
  decodeFrame(
    { rgb: { path: 'color', bytes: rgb }, depth: { path: 'depth', bytes: depth } },
    camera,
  );
const millimetres = Uint16Array.from(frame.depth, (metres) => 1000 * metres);
const byColumn = Float32Array.from(
  frame.depth,
  (_, at) => frame.depth[4 * (at % 3) + Math.floor(at / 3)],
);
const halves = Uint16Array.from(frame.depth, (metres) =>
  metres === 0 ? 0x7e00 : metres < 1 ? 0x3400 + 2048 * metres : 0x3800 + 1024 * metres,
);

describe('depth files', () => {
  it.each([
    ['raw float32', rawDepth(frame)],
    ['raw with NaN for holes', rawDepth({ depth: frame.depth.map((metres) => metres || NaN) })],
    ['a 16-bit PNG', depthPng(frame)],
    ['a PNG with data after its end', Buffer.concat([depthPng(frame), Buffer.from('extra')])],
    ['float64 .npy', npy('<f8', [3, 4], Float64Array.from(frame.depth))],
    ['float16 .npy', npy('<f2', [3, 4], halves)],
    ['uint16 .npy with a channel axis', npy('<u2', [3, 4, 1], millimetres)],
    ['big-endian .npy', npy('>u2', [3, 4], Buffer.from(millimetres.slice().buffer).swap16())],
    ['.npy by columns', npy('<f4', [3, 4], byColumn, true)],
  ])('reads %s', (_, bytes) => {
    expect(decode(bytes)).toMatchObject(frame);
  });

  it('takes JPEG colour, and another unit', () => {
    const photo = jpeg.encode({ ...frame, data: Buffer.alloc(48, 90) }, 100).data;
    const read = decode(depthPng(frame, 10_000), { depthScale: 10_000 }, photo);
    expect(read.depth).toEqual(frame.depth);
    expect(read.rgb[17]).toBeCloseTo(90, -1);
  });

  const huge = Buffer.from(depthPng(frame));
  huge.writeUInt32BE(100_000, 16);
  huge.writeUInt32BE(100_000, 20);
  it.each([
    [depthPng({ width: 3, height: 4, depth: frame.depth }), /3 × 4, but color is 4 × 3/],
    [depthPng(frame, 10_000), /another unit.*--depth-scale 10000/],
    [rawDepth({ depth: Float32Array.from(millimetres) }), /another unit.*--depth-scale 1000\./],
    [rawDepth(frame).subarray(8), /40 bytes.*has 48.*cut short/],
    [depthPng(frame).subarray(0, 50), /cut short/],
    [npy('<f4', [3, 4], frame.depth).subarray(0, 150), /cut short/],
    [npy('<f4', [3, 2, 2], frame.depth), /shape \(3, 2, 2\)/],
    [npy('|O', [3, 4], frame.depth), /plain numbers/],
    [npy('<f4', [90_000, 90_000], frame.depth), /4096 × 4096/],
    [huge, /4096 × 4096/],
    [colorPng(frame), /8 bits/],
    [Buffer.alloc(48), /no depth/],
  ])('names the cause of fault %#', (bytes, message) => {
    expect(() => decode(bytes)).toThrow(message);
  });

  it('refuses intrinsics that are not in the pixels of the image', () => {
    expect(() => decode(rawDepth(frame), { intrinsics: [600, 600, 320, 240] })).toThrow(
      /do not suit/,
    );
  });

  it('gives a frame or an input error for any damaged file', () => {
    const files = [depthPng(frame), npy('<f4', [3, 4], frame.depth), rawDepth(frame)];
    const photo = jpeg.encode({ ...frame, data: Buffer.alloc(48, 90) }, 80).data;
    const property = fc.property(fc.nat(), (seed) => {
      const random = new Random(seed);
      const pair = [random.pick(files), random.pick([colorPng(frame), photo])].map((file) =>
        Buffer.from(file),
      );
      const which = random.index(2);
      for (let edits = random.index(4); edits >= 0; edits--)
        pair[which][random.index(pair[which].length)] = random.index(256);
      if (random.chance(0.3))
        pair[which] = pair[which].subarray(0, random.index(pair[which].length));
      try {
        expect(
          decode(pair[0], {}, pair[1]).depth.every((metres) => metres >= 0 && metres < Infinity),
        ).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it("reads the frames of Monty's app", (context) => {
    const [{ name, frames }] = findFrameFolders(
      join(realData(context, 'rgbd'), 'monty-meets-world'),
    );
    const { depth } = readFrame(frames[0]);
    expect(name).toBe('numenta_mug');
    expect(depth[240 * 640 + 320]).toBeCloseTo(0.200928, 5);
    expect(depth.filter((metres) => metres > 0 && metres <= 0.4)).toHaveLength(67_087);
  });
});

describe('masks', () => {
  const labels = Uint8Array.of(0, 0, 1, 1, 0, 2, 2, 1, 0, 0, 2, 0);
  const read = (bytes, label = undefined) => {
    const path = join(scratchFolder(), 'mâsk 1.PNG');
    writeFileSync(path, bytes);
    return [...readMask(path, frame, label)];
  };
  const chunk = (type, data) => {
    const bytes = Buffer.concat([
      Buffer.alloc(4),
      Buffer.from(type),
      Buffer.from(data),
      Buffer.alloc(4),
    ]);
    bytes.writeUInt32BE(data.length);
    bytes.writeInt32BE(CRC32.buf(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const indexed = Buffer.concat([
    colorPng(frame).subarray(0, 8),
    chunk('IHDR', [0, 0, 0, 4, 0, 0, 0, 3, 8, 3, 0, 0, 0]),
    chunk('PLTE', [9, 9, 9, 128, 0, 0, 0, 128, 0]),
    chunk(
      'IDAT',
      deflateSync(Buffer.from([0, 4, 8].flatMap((at) => [0, ...labels.subarray(at, at + 4)]))),
    ),
    chunk('IEND', []),
  ]);
  const second = [...labels].map((label) => Number(label === 2));

  it('picks a label from grey levels, a palette or an array', () => {
    for (const bytes of [greyPng(frame, labels), indexed, npy('|u1', [3, 4], labels)])
      expect(read(bytes, 2)).toEqual(second);
    expect(
      read(
        greyPng(
          frame,
          Uint8Array.from(second, (on) => 255 * on),
        ),
      ),
    ).toEqual(second);
  });

  it('lists the labels when the choice is open or wrong', () => {
    expect(() => read(indexed)).toThrow(/several labels \(1, 2\)/);
    expect(() => read(indexed, 3)).toThrow(/no label 3. Choose from: 1, 2/);
  });
});

describe('folders', () => {
  it('orders scenes by number, and reads names in any case', () => {
    const root = scratchFolder();
    for (const name of ['10_hot_sauce', '2_café mug']) writeFrames(join(root, name), [frame]);
    writeFileSync(join(root, '2_café mug', 'RGB_07.PNG'), '');
    expect(() => findFrameFolders(root)).toThrow(/RGB_07.PNG has no depth_7/);
    writeFileSync(join(root, '2_café mug', 'Depth_7.NPY'), '');
    expect(findFrameFolders(root).map(({ name, frames }) => [name, frames.length])).toEqual([
      ['café mug', 2],
      ['hot_sauce', 1],
    ]);
  });

  it('waits in a stream until both files are whole', async () => {
    const folder = writeFrames(scratchFolder(), [{ ...frame, depth: frame.depth.slice(0, 6) }]);
    let tries = 0;
    const read = (files) => {
      if (tries++ === 0) setImmediate(() => writeFrames(folder, [frame]));
      return readFrame(files);
    };
    expect(await awaitFrame(folder, 0, read, null)).toMatchObject(frame);
    await expect(awaitFrame(folder, 1, read, 0.01)).rejects.toThrow(/Frame 1 did not arrive/);
  });
});
