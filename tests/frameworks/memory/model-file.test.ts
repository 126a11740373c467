import crc32 from 'crc-32';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../frameworks/geometry/random.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import {
  FORMAT_VERSION,
  packContainer,
  unpackContainer,
} from '../../../frameworks/memory/model-container.js';
import { decodeModel, encodeModel } from '../../../frameworks/memory/model-file.js';
import { cloud, reading, tableOf } from './readings.js';

const random = new Random('model file');
const ORIGIN = {
  meshToModel: { position: [1, 2, 3], rotation: random.rotation(), scale: 0.001 },
  fileBounds: { min: [-1, -2, -3], max: [4, 5, 6] },
};
const oddFeatures = [
  reading([0, 0, 0], { features: JSON.parse('{"__proto__": [1, 2]}') }),
  reading([1, 1, 1], { defined: false }),
];
const MODEL = {
  modules: [
    {
      id: 'lm',
      state: JSON.parse('{"__proto__": {"count": 3}, "history": [null, "é", 0.1]}'),
      objects: [
        {
          name: 'mug',
          origin: ORIGIN,
          channels: new Map([
            ['patch', tableOf(cloud(5, 0.1, random))],
            ['child', tableOf(cloud(3, 0.1, random))],
          ]),
        },
        {
          name: '__proto__',
          labels: ['can', 'box'],
          channels: new Map([['constructor', tableOf(oddFeatures)]]),
        },
        { name: '茶碗 "1"\n', channels: new Map([['patch', tableOf(cloud(9, 0.1, random))]]) },
      ],
    },
    { id: '__proto__', objects: [] },
  ],
};
const BYTES = encodeModel(MODEL);

/** The message of the InputError that the bytes must give. */
function refusal(bytes) {
  try {
    decodeModel(bytes, 'kitchen.monty');
  } catch (error) {
    if (error instanceof InputError && error.message.includes('kitchen.monty'))
      return error.message;
    throw error;
  }
  throw new Error('The file was accepted.');
}

/** A copy with other bytes, and a checksum that matches them. */
function resealed(change) {
  const bytes = BYTES.slice();
  const view = new DataView(bytes.buffer);
  change(view);
  view.setInt32(bytes.length - 4, crc32.buf(bytes.subarray(0, -4)), true);
  return bytes;
}

function withHeader(change) {
  const { header, payload } = unpackContainer(BYTES, 'original');
  change(header.modules[0].objects, header);
  return packContainer(header, [payload]);
}

describe('the model file', () => {
  it('gives back all that was saved, under any names, and saves to the same bytes again', () => {
    const decoded = decodeModel(BYTES, 'file');
    expect(decoded).toEqual({ ...MODEL, formatVersion: FORMAT_VERSION });
    expect(Object.keys(decoded.modules[0].state)).toEqual(['__proto__', 'history']);
    expect(encodeModel(decoded)).toEqual(BYTES);
    expect(
      decodeModel(
        withHeader(() => {}),
        'file',
      ),
    ).toEqual(decoded);
  });

  it('reads from any offset into memory that threads share, and keeps none of its input', () => {
    const input = Buffer.concat([Buffer.alloc(3), BYTES]).subarray(3);
    const { modules } = decodeModel(input, 'file');
    input.fill(0);
    expect(modules).toEqual(MODEL.modules);
    expect(modules[0].objects[0].channels.get('patch').locations.buffer).toBeInstanceOf(
      SharedArrayBuffer,
    );
  });

  it('refuses every truncation, and anything appended', () => {
    for (const length of range(BYTES.length)) {
      expect(refusal(BYTES.slice(0, length))).toMatch(
        length < 8 ? /not a model file/ : /cut short/,
      );
    }
    expect(refusal(Buffer.concat([BYTES, Buffer.alloc(8)]))).toMatch(/damaged/);
  });

  it('refuses a change to any byte', () => {
    const flips = new Random('flips');
    for (const at of range(BYTES.length)) {
      const bytes = BYTES.with(at, BYTES[at] ^ (1 + flips.index(255)));
      expect(refusal(bytes)).toMatch(at < 8 ? /not a model file/ : /damaged/);
    }
  });

  it('asks for an update when the format is newer', () => {
    expect(refusal(resealed((view) => view.setUint32(8, FORMAT_VERSION + 1, true)))).toMatch(
      /format version \d+.*Update/,
    );
  });

  it.each([0, 5, 2 ** 32 - 1])('refuses a header length of %i', (length) => {
    expect(refusal(resealed((view) => view.setUint32(12, length, true)))).toMatch(/damaged/);
  });

  it.each([NaN, Infinity, 1e30])('refuses the coordinate %f', (value) => {
    const start = unpackContainer(BYTES, 'original').payload.byteOffset;
    expect(refusal(resealed((view) => view.setFloat32(start, value, true)))).toMatch(/coordinate/);
  });

  const last = (objects) => objects.at(-1).channels[0];
  it.each([
    ['more nodes than it holds', (objects) => (last(objects).nodes += 1)],
    ['far more nodes than memory holds', (objects) => (last(objects).nodes = 2 ** 50)],
    ['fewer nodes than it holds', (objects) => (last(objects).nodes -= 2)],
    ['a negative count', (objects) => (last(objects).nodes = -1)],
    ['a fractional count', (objects) => (last(objects).nodes = 1.5)],
    ['a huge feature', (objects) => (last(objects).features[0].width = 2 ** 40)],
    ['an object without channels', (objects) => (objects[0].channels = [])],
    ['a name that is no text', (objects) => (objects[0].name = 7)],
    ['one name for two objects', (objects) => (objects[2].name = 'mug')],
    ['a scale of zero', (objects) => (objects[0].origin.meshToModel.scale = 0)],
    ['no modules', (_, header) => (header.modules = [])],
  ])('refuses a header with %s, though its checksum is right', (_, lie) => {
    expect(refusal(withHeader(lie))).toMatch(/damaged/);
  });

  it.each([[null], [[]], ['text']])('refuses the header %j', (header) => {
    expect(refusal(packContainer(header, []))).toMatch(/damaged/);
  });
});
