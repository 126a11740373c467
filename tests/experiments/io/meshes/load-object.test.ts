import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import jpeg from 'jpeg-js';
import { describe, expect, it } from 'vitest';
import {
  describeMesh,
  fingerprintObject,
  loadObject,
} from '../../../../experiments/io/meshes/load-object.js';
import { GENERATED_OBJECTS } from '../../../../experiments/io/meshes/object-source.js';
import { InputError } from '../../../../frameworks/input/input-error.js';
import { LIMITS } from '../../../../frameworks/simulator/formats/mesh-files.js';
import { generateMesh } from '../../../../frameworks/simulator/generated/generate-mesh.js';
import { longestSide } from '../../../../frameworks/geometry/vector.js';
import { folderWith, plainImage, plainPng, SQUARE, SQUARE_MTL } from './folders.js';

const PAINT = [200, 100, 50];
const FILES = { 'square.obj': SQUARE, 'square.mtl': SQUARE_MTL, 'paint.png': plainPng(PAINT) };

function sourceOf(files, frame = {}) {
  return {
    kind: 'file',
    name: 'square',
    path: join(folderWith(files), 'square.obj'),
    units: 'm',
    up: 'y',
    ...frame,
  };
}

async function load(files) {
  const warnings = [];
  const asset = await loadObject(sourceOf(files), (message) => warnings.push(message));
  const { point, triangle } = asset.closestPoint([0.01, 0, 1]);
  return {
    color: asset.appearance.at(triangle, point, [0, 0, 1]).color.map(Math.round),
    textured: asset.textured,
    warnings,
  };
}

describe('textures', () => {
  it.each([
    ['paint.png', 'paint.png'],
    ['my paint.png', 'my paint.png'],
    ['.\\Maps\\PAINT.PNG', 'maps/paint.png'],
    ['C:\\Users\\ada\\maps\\paint.png', 'maps/paint.png'],
    ['/elsewhere/paint.png', 'paint.png'],
    ['-s 1 1 1 2 paint.png', '2 paint.png'],
  ])('finds %s at %s', async (reference, path) => {
    const files = {
      'square.obj': SQUARE,
      'Square.MTL': `newmtl paint\nmap_Kd ${reference}`,
      [path]: plainPng(PAINT),
    };
    expect(await load(files)).toEqual({ color: PAINT, textured: true, warnings: [] });
  });

  it('reads a JPEG, whatever it is called', async () => {
    const { color } = await load({
      ...FILES,
      'paint.png': jpeg.encode(plainImage(PAINT), 100).data,
    });
    color.forEach((channel, at) => expect(Math.abs(channel - PAINT[at])).toBeLessThan(3));
  });

  it('reads a PNG with data after its end', async () => {
    expect(
      (await load({ ...FILES, 'paint.png': Buffer.concat([plainPng(PAINT), Buffer.alloc(9)]) }))
        .color,
    ).toEqual(PAINT);
  });

  it('warns of missing files and goes on', async () => {
    expect(await load({ 'square.obj': SQUARE, 'square.mtl': SQUARE_MTL })).toEqual({
      color: [51, 102, 153],
      textured: false,
      warnings: [expect.stringContaining('"paint.png" is missing')],
    });
    expect((await load({ 'square.obj': SQUARE })).warnings).toEqual([
      expect.stringContaining('"square.mtl" is missing'),
    ]);
  });

  const huge = plainPng(PAINT).fill(1, 16, 24);
  it.each([
    ['cut short', plainPng(PAINT).subarray(0, 50), 'is a damaged image'],
    ['a cut JPEG', jpeg.encode(plainImage(PAINT)).data.subarray(0, 200), 'is a damaged image'],
    ['empty', '', 'is not a PNG or JPEG'],
    ['too large', huge, 'has more than'],
  ])('refuses one that is %s', async (_, bytes, message) => {
    await expect(() => load({ ...FILES, 'paint.png': bytes })).rejects.toThrow(InputError);
    await expect(() => load({ ...FILES, 'paint.png': bytes })).rejects.toThrow(
      `paint.png ${message}`,
    );
  });
});

describe('sizes', () => {
  const inMillimetres = { ...FILES, 'square.obj': SQUARE.replaceAll('0.1', '100') };

  it('suggests units for an object that is too large or small', async () => {
    await expect(() => loadObject(sourceOf(inMillimetres))).rejects.toThrow(
      /square.obj: It is 100 m across.* Try --units mm \(0.1 m\)/,
    );
    await expect(() => loadObject(sourceOf(FILES, { units: 'mm' }))).rejects.toThrow(
      'Try --units m ',
    );
    expect(
      longestSide((await loadObject(sourceOf(inMillimetres, { units: 'mm' }))).bounds),
    ).toBeCloseTo(0.1);
  });

  it('describes a mesh of any size as its file has it', async () => {
    expect(await describeMesh(sourceOf(inMillimetres).path)).toEqual({
      triangles: 2,
      min: [0, 0, 0],
      max: [100, 100, 0],
      textured: true,
    });
    expect((await describeMesh(sourceOf(FILES).path)).max).toEqual([0.1, 0.1, 0]);
  });

  it('refuses an oversized file', async () => {
    const source = sourceOf(FILES);
    truncateSync(source.path, LIMITS.fileBytes + 1);
    await expect(() => loadObject(source)).rejects.toThrow('larger than 256 MB');
  });
});

it('fingerprints contents and frame, but not the place, and parses no geometry or image', () => {
  const sources = [
    sourceOf(FILES),
    sourceOf(FILES, { units: 'cm' }),
    sourceOf(FILES, { up: 'z' }),
    sourceOf({ ...FILES, 'square.obj': `${SQUARE}f broken` }),
    sourceOf({ ...FILES, 'square.mtl': `${SQUARE_MTL}Kd 1 1 1` }),
    sourceOf({ ...FILES, 'paint.png': 'broken' }),
    sourceOf({ 'square.obj': SQUARE }),
    ...GENERATED_OBJECTS.map((name) => ({ kind: 'generated', name })),
  ];
  expect(new Set(sources.map(fingerprintObject)).size).toBe(sources.length);
  expect(fingerprintObject(sourceOf(FILES))).toBe(fingerprintObject(sources[0]));
});

describe('generated objects', () => {
  it.each(GENERATED_OBJECTS)('%s is closed, hand-sized and of several colours', async (name) => {
    const asset = await loadObject({ kind: 'generated', name });
    expect(longestSide(asset.bounds)).toBeGreaterThan(0.06);
    expect(longestSide(asset.bounds)).toBeLessThan(0.15);
    expect(new Set(asset.surface.outward)).toEqual(new Set([1]));
    const colors = asset
      .sampleSurface(50)
      .map(({ triangle, point }) => asset.appearance.at(triangle, point, point).color);
    expect(new Set(colors.map((color) => color.map(Math.round).join())).size).toBeGreaterThan(1);
  });

  it('the cup is the mug without its handle', () => {
    const bodyOf = (name) => JSON.stringify(generateMesh(name).parts[0]);
    expect(bodyOf('mug') === bodyOf('cup')).toBe(true);
  });

  it('an unknown one is refused', async () => {
    await expect(() => loadObject({ kind: 'generated', name: 'botle' })).rejects.toThrow(
      'Did you mean "bottle"?',
    );
  });
});
