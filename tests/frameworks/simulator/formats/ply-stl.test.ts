import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../../../frameworks/geometry/scalar.js';
import { countTriangles } from '../../../../frameworks/simulator/mesh.js';
import { ObjectAsset } from '../../../../frameworks/simulator/object-asset.js';
import { plainPng } from '../../../experiments/io/meshes/folders.js';
import { colorNear, decode, expectUsable, SAVED_AS } from './in-memory.js';
import {
  expectRefusal,
  expectResultsOrInputErrors,
  mutateBytes,
} from '../../../support/mutation.js';

const CORNERS = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
];
const TRIANGLES = [0, 1, 2, 0, 2, 3].map((corner) => CORNERS[corner]);
const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

/** One polygon, with double positions and byte colours. */
function ply(format, corners = CORNERS) {
  const header = `ply\nformat ${format} 1.0\ncomment café\nelement vertex ${corners.length}
property double x\nproperty double y\nproperty double z
property uchar red\nproperty uchar green\nproperty uchar blue
element face 1\nproperty list uchar uchar vertex_indices\nend_header\n`;
  const face = [corners.length, ...range(corners.length)];
  if (format === 'ascii')
    return `${header}${corners.map((xyz) => `${xyz.join(' ')} 128 1 0\n`).join('')}${face.join(' ')}\n`;
  const rows = corners.flatMap((xyz) => {
    const position = Buffer.from(Float64Array.from(xyz).buffer);
    return [format.includes('big') ? position.swap64() : position, Buffer.of(128, 1, 0)];
  });
  return Buffer.concat([Buffer.from(header), ...rows, Buffer.from(face)]);
}

function textStl(corners = TRIANGLES) {
  const facets = range(corners.length / 3).map((at) => {
    const vertices = corners.slice(3 * at, 3 * at + 3).map((xyz) => `  vertex ${xyz.join(' ')}\n`);
    return `facet normal 0 0 1\n outer loop\n${vertices.join('')} endloop\nendfacet\n`;
  });
  return `solid café\n${facets.join('')}endsolid\n`;
}

function binaryStl(comment = 'solid, though binary', color = 0) {
  const bytes = Buffer.alloc(84 + 2 * 50);
  bytes.write(comment);
  bytes.writeUInt32LE(2, 80);
  TRIANGLES.flat().forEach((value, at) =>
    bytes.writeFloatLE(value, 96 + 50 * Math.floor(at / 9) + 4 * (at % 9)),
  );
  for (const at of [132, 182]) bytes.writeUInt16LE(color, at);
  return bytes;
}

const SAMPLES = [
  ...FORMATS.map((format) => [`${format}.PLY`, ply(format)]),
  ['text.STL', textStl()],
  ['binary.stl', binaryStl()],
];

it.each([
  ...SAMPLES,
  ['padded.stl', Buffer.concat([binaryStl(), Buffer.alloc(7)])],
  ['capitals.stl', textStl().toUpperCase()],
  ['surplus numbers.ply', ply('ascii').replaceAll('128 1 0', '128 1 0 9 9')],
])('reads the square in %s', async (name, contents) => {
  const { parts } = await decode({ [name]: contents });
  expect(parts.map(({ positions }) => [...positions])).toEqual([TRIANGLES.flat()]);
});

it.each(SAVED_AS)('reads text with %s', async (_, save) => {
  for (const [name, text] of [
    ['a.ply', ply('ascii')],
    ['a.stl', textStl()],
  ])
    expect(await decode({ [name]: save(text) })).toEqual(await decode({ [name]: text }));
});

describe('colours', () => {
  const colorOf = async (files) => colorNear(await decode(files), [0.5, 0.4, 0]);
  const ASCII = ply('ascii');
  const withFaceData = (properties, numbers) =>
    ASCII.replace('end_header', `${properties}\nend_header`).replace(/\n$/, ` ${numbers}\n`);

  it.each(FORMATS)('of vertices stay as a %s file has them', async (format) => {
    expect(await colorOf({ 'a.ply': ply(format) })).toEqual([128, 1, 0]);
  });

  it('count to 1 as floats', async () => {
    const text = ASCII.replace(/uchar (?=red|green|blue)/g, 'float diffuse_').replaceAll(
      '128',
      '0.2',
    );
    expect(await colorOf({ 'a.ply': text })).toEqual([51, 255, 0]);
  });

  it('come from faces, in PLY and in STL', async () => {
    const text = withFaceData('property uchar r\nproperty uchar g\nproperty uchar b', '9 8 7');
    expect(await colorOf({ 'a.ply': text.replace('uchar red', 'uchar other') })).toEqual([9, 8, 7]);
    expect(await colorOf({ 'a.stl': binaryStl('COLOR=abcd', 31 + (10 << 5)) })).toEqual([
      255, 82, 0,
    ]);
  });

  it("come from a face's own texture, or else from its vertices, with a warning", async () => {
    const text = withFaceData(
      'property list uchar float texcoord\nproperty int texnumber',
      '8 0 0 1 0 1 1 0 1 1',
    ).replace('comment café', 'comment TextureFile a.png\ncomment TextureFile maps\\My paint.png ');
    const mesh = await decode({ 'a.ply': text, 'maps/My paint.png': plainPng([5, 6, 7]) });
    expect([...mesh.parts[0].texture.uvs]).toEqual(TRIANGLES.flatMap(([x, y]) => [x, y]));
    expect(colorNear(mesh, [0, 0, 0])).toEqual([5, 6, 7]);
    const bare = await decode({ 'a.ply': text });
    expect(colorNear(bare, [0, 0, 0])).toEqual([128, 1, 0]);
    expect(bare.warnings).toEqual([expect.stringContaining('paint.png" is missing')]);
  });
});

it('keeps the shape of a mesh however far from the origin it is', async () => {
  const coordinate = fc.integer({ min: -7e6, max: 7e6 });
  const property = fc.asyncProperty(fc.tuple(coordinate, coordinate, coordinate), async (shift) => {
    const corners = TRIANGLES.slice(0, 3).map((xyz) => xyz.map((x, axis) => 0.1 * x + shift[axis]));
    const obj = `${corners.map((xyz) => `v ${xyz.join(' ')}\n`).join('')}f 1 2 3`;
    for (const files of [
      { 'a.obj': obj },
      { 'a.ply': ply('ascii', corners) },
      { 'a.stl': textStl(corners) },
    ]) {
      const { bounds, fileBounds } = new ObjectAsset(await decode(files));
      expect(bounds.max).toEqual([0.05, 0.05, 0].map((value) => expect.closeTo(value, 4)));
      expect(fileBounds.min).toEqual(shift.map((value) => expect.closeTo(value, 4)));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

it('cuts a concave PLY polygon within its outline', async () => {
  const arrow = [
    [0, 0, 0],
    [2, 1, 0],
    [4, 0, 0],
    [2, 4, 0],
  ];
  const mesh = await decode({ 'a.ply': ply('ascii', arrow) });
  expect(countTriangles(mesh)).toBe(2);
  expect(new ObjectAsset(mesh).castRay([0, -1.5, 1], [0, 0, -1])).toBeUndefined();
});

describe('bad files', () => {
  const edited = (from, to) => ply('ascii').replace(from, to);
  const huge = Buffer.alloc(84 + 50 * 1_000_001);
  huge.writeUInt32LE(1_000_001, 80);
  it.each([
    ['does not start as a PLY', 'a.ply', 'OFF\n'],
    ['no end_header', 'a.ply', 'ply\nformat ascii 1.0\n'],
    ['line 5: "real" is not a PLY number type', 'a.ply', edited('double', 'real')],
    ['point cloud', 'a.ply', edited('face 1', 'face 0')],
    ['more than 1000000 triangles', 'a.ply', edited('face 1', 'face 9000000000')],
    ['more than 3000000 vertices', 'a.ply', edited('vertex 4', 'vertex 9000000000')],
    ['a face uses vertex 7 of 4', 'a.ply', edited('2 3\n', '2 7\n')],
    ['"0,5" is not a number', 'a.ply', edited('1 1 0 128', '0,5 1 0 128')],
    ['fewer numbers', 'a.ply', edited('1 1 0 128', '1 0 128')],
    ['no finite position', 'a.ply', edited('1 1 0 128', 'nan 1 0 128')],
    ['more than 1000000 triangles', 'a.stl', huge],
    ['line 7: a facet has 2 vertices', 'a.stl', textStl().replace('  vertex 1 0 0\n', '')],
    ['has no faces', 'a.stl', 'solid a\nendsolid a\n'],
  ])('are refused: %s', (message, name, contents) =>
    expectRefusal(() => decode({ [name]: contents }), message),
  );

  it.each(SAMPLES)('say that %s is cut short', (name, contents) =>
    expectRefusal(() => decode({ [name]: Buffer.from(contents).subarray(0, -9) }), 'cut short'),
  );

  it.each(SAMPLES)('give a mesh or an input error: mutated %s', (name, contents) =>
    expectResultsOrInputErrors(name, 500, async (random) =>
      expectUsable(await decode({ [name]: mutateBytes(contents, random) })),
    ),
  );
});
