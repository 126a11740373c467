import { describe, expect, it } from 'vitest';
import { InputError } from '../../../frameworks/input/input-error.js';
import { checkedAttention, checkedFrame } from '../../../frameworks/vision/frame-input.js';

const frame = {
  width: 2,
  height: 2,
  intrinsics: { fx: 3, fy: 4, cx: 0.5, cy: 0.25 },
  rgb: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 255),
  depth: Float32Array.of(0.5, 0, 0.25, 2),
};
const rows = [
  [3, 0, 0.5],
  [0, 4, 0.25],
  [0, 0, 1],
];

describe('a frame', () => {
  it.each([
    ['RGBA', { rgb: Uint8ClampedArray.of(1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 9, 0, 10, 11, 255, 0) }],
    ['plain arrays', { rgb: [...frame.rgb], depth: [...frame.depth] }],
    ['millimetres', { depth: Uint16Array.of(500, 65535, 250, 2000) }],
    ['tenths of a millimetre', { depth: Uint16Array.of(5000, 0, 2500, 20000), depthScale: 1e4 }],
    ['millimetres as floats', { depth: [500, 0, 250, 2000], depthScale: 1000 }],
    ...[NaN, Infinity, -1, 1e-44].map((hole) => [
      `${hole} in a hole`,
      { depth: [0.5, hole, 0.25, 2] },
    ]),
    ['four intrinsics', { intrinsics: [3, 4, 0.5, 0.25] }],
    ['a camera matrix', { intrinsics: rows }],
    ['a flat camera matrix', { intrinsics: Float64Array.from(rows.flat()) }],
    ['a camera matrix by columns', { intrinsics: [3, 0, 0, 0, 4, 0, 0.5, 0.25, 1] }],
  ])('may have %s', (_, change) => {
    expect(checkedFrame({ ...frame, ...change })).toEqual(frame);
  });

  it('may be cut from a larger one, and show only what is far away', () => {
    const far = {
      intrinsics: { ...frame.intrinsics, cx: -40 },
      depth: Float32Array.of(6, 7, 8, 90),
    };
    expect(checkedFrame({ ...frame, ...far })).toMatchObject(far);
  });

  it.each([
    [{ width: 2.5 }, 'whole pixels'],
    [{ width: 3 }, '"rgb" has 12 values, and a frame of 3 × 2 needs 18 (3 a pixel) or 24'],
    [{ rgb: undefined }, '"rgb" must be a flat array'],
    [{ rgb: Float32Array.from(frame.rgb, (level) => level / 255) }, 'Multiply them by 255'],
    [{ rgb: Uint16Array.from(frame.rgb, (level) => level * 257) }, 'has the value 257'],
    [{ depth: [1, 1, 1] }, '"depth" has 3 values, and a frame of 2 × 2 needs 4'],
    [{ depth: [[1, 1], [1, 1]] }, '"depth" must be a flat array'], // prettier-ignore
    [{ depth: frame.depth.buffer }, '"depth" must be a flat array'],
    [{ depth: new Uint8Array(frame.depth.buffer) }, 'array of bytes'],
    [{ depth: Float32Array.of(500, 0, 250, 2000) }, 'about 500 m away'],
    [{ depth: Uint16Array.of(500, 0, 250, 2000), depthScale: 1 }, 'depthScale: 1000.'],
    [{ depth: Uint16Array.of(500, 0, 250, 2000), depthScale: 0.001 }, 'depthScale: 1000.'],
    [{ depthScale: 1000 }, 'depthScale: 1.'],
    [{ depthScale: 0 }, '"depthScale" must be'],
    [{ depth: frame.depth.map((metres) => -metres) }, '"depth" is negative'],
    [{ intrinsics: undefined }, 'intrinsicsFromFov'],
    [{ intrinsics: { ...frame.intrinsics, cy: NaN } }, '"intrinsics" must be'],
    [{ intrinsics: [3, 4, 0.5] }, '"intrinsics" must be'],
    [{ intrinsics: [0.003, 0.004, 0.5, 0.25] }, 'Give them in its pixels'],
    [{ intrinsics: [3, -4, 0.5, 0.25] }, 'focal lengths 3 and -4'],
  ])('is refused, case %#', (change, message) => {
    expect(() => checkedFrame({ ...frame, ...change })).toThrow(InputError);
    expect(() => checkedFrame({ ...frame, ...change })).toThrow(message);
  });
});

describe('a mask or a pixel', () => {
  it.each([[[false, true, true, false]], [[0.1, 0.9, 0.6, 0.4]], [Uint16Array.of(0, 256, 3, 0)]])(
    'may be %j',
    (mask) => expect(checkedAttention({ mask }, frame).mask).toEqual(Uint8Array.of(0, 1, 1, 0)),
  );

  it('may be null, or between pixels', () => {
    expect(checkedAttention({ at: [1.7, 0.2], mask: null }, frame)).toEqual({ at: [1, 0] });
  });

  it.each([
    [{ mask: new Uint8Array(16) }, '"mask" has 16 values'],
    [{ at: { x: 1, y: 1 } }, '"at" must be [x, y]'],
    [{ at: [0, 0, 1, 1] }, '"at" must be [x, y]'],
    [{ at: [NaN, 0] }, '"at" must be [x, y]'],
  ])('is refused, case %#', (attention, message) => {
    expect(() => checkedAttention(attention, frame)).toThrow(message);
  });
});
