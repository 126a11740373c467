import { describe, expect, it } from 'vitest';
import { fingerprintObject, generatedObject } from '../../../experiments/io/meshes/load-object.js';
import {
  GENERATED_OBJECTS,
  LOGO_CHILDREN,
  LOGO_OBJECTS,
  LOGO_PARTS,
  LOGO_SHAPES,
} from '../../../experiments/io/meshes/object-source.js';
import { unproject } from '../../../frameworks/embodiment/camera.js';
import { aboutAxis } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { boundsOf, longestSide, subtract } from '../../../frameworks/geometry/vector.js';
import { photograph } from './shapes.js';

const assets = new Map();
function load(name) {
  if (!assets.has(name)) assets.set(name, generatedObject(name));
  return assets.get(name);
}

const WITH_LOGO = [...LOGO_CHILDREN]
  .filter(([, children]) => children.length === 2)
  .map(([name, [shape, part]]) => ({ name, shape, part }));

const HUES = { red: 0, yellow: 50, green: 135, blue: 228, magenta: 311 };

/** By hue and saturation, which the light does not change. */
function colorName([r, g, b]) {
  const [high, low] = [Math.max(r, g, b), Math.min(r, g, b)];
  if (high === 0) return 'none';
  if (high - low < 0.45 * high) return 'pale';
  const hue = (Math.atan2(Math.sqrt(3) * (g - b), 2 * r - g - b) * 180) / Math.PI;
  const nearness = (name) => Math.cos(((hue - HUES[name]) * Math.PI) / 180);
  return Object.keys(HUES).sort((one, other) => nearness(other) - nearness(one))[0];
}

const SIDE = 100;

/** 50 mm square round the badge, from so far that each pixel is 0.5 mm at every depth. */
function portrait(name, rotation = undefined) {
  const asset = load(name);
  const center = asset.meshToObject.position;
  const position = [center[0], center[1], asset.bounds.max[2] + 5];
  const { seen } = photograph(
    [{ asset, rotation }],
    { position },
    { width: SIDE, height: SIDE, zoom: 200 },
  );
  const { depth } = seen.depthImage();
  return range(SIDE ** 2).map((pixel) => ({
    color: colorName(seen.color(pixel)),
    point: subtract(unproject(seen.camera, pixel, depth[pixel]), [0, 0, -5]),
  }));
}

const onBadge = ({ color }) => color in HUES;
const shareOf = (pixels, holds) => pixels.filter(holds).length / pixels.length;

describe('the shapes-with-logos set', () => {
  it('has five shapes and fourteen with a logo, apart from the demo objects', () => {
    expect(LOGO_OBJECTS).toHaveLength(19);
    expect(LOGO_OBJECTS.filter((name) => LOGO_CHILDREN.get(name).length === 1)).toEqual(
      LOGO_SHAPES,
    );
    expect(LOGO_CHILDREN.get('disk_wave')).toEqual(['disk', 'wave_flat']);
    expect(LOGO_CHILDREN.get('sphere_sun')).toEqual(['sphere', 'sun_round']);
    expect(LOGO_CHILDREN.get('plain_mug_wave_vert')).toEqual(['plain_mug', 'wave_vert']);
    expect(new Set(WITH_LOGO.map(({ part }) => part))).toEqual(new Set(LOGO_PARTS));
    expect(new Set([...GENERATED_OBJECTS, ...LOGO_OBJECTS, ...LOGO_PARTS]).size).toBe(6 + 19 + 8);
  });

  it('fingerprints objects that differ only in paint apart', () => {
    const names = ['cylinder', 'cylinder_sun_horz', 'cylinder_sun_vert', 'cylinder_wave_horz'];
    expect(new Set(names.map((name) => fingerprintObject({ kind: 'generated', name }))).size).toBe(
      4,
    );
  });

  it('suggests a name for a misspelt one', () => {
    expect(() => load('cube_sum')).toThrow(/cube_sun/);
  });

  it.each(LOGO_SHAPES)('%s is closed, pale and 8 to 11 cm long', (name) => {
    const asset = load(name);
    expect(longestSide(asset.bounds)).toBeGreaterThan(0.0799);
    expect(longestSide(asset.bounds)).toBeLessThan(0.11);
    expect(new Set(asset.surface.outward)).toEqual(new Set([1]));
    expect(shareOf(portrait(name), ({ color }) => color === 'pale')).toBe(1);
  });

  it.each(WITH_LOGO)('$name is $shape, painted on its front alone', ({ name, shape }) => {
    const [asset, bare] = [load(name), load(shape)];
    const same = (key) =>
      Buffer.from(asset.surface[key].buffer).equals(Buffer.from(bare.surface[key].buffer));
    expect([same('vertices'), same('corners')]).toEqual([true, true]);
    const painted = asset
      .sampleSurface(3000)
      .filter(
        ({ triangle, point }) =>
          colorName(asset.appearance.at(triangle, point, point).color) !== 'pale',
      );
    expect(painted.length).toBeGreaterThan(20);
    expect(painted.filter(({ normal, point }) => normal[2] < 0.85 || point[2] <= 0)).toEqual([]);
  });

  it.each(WITH_LOGO)(
    'the badge on $name is 32 by 22 mm along the surface',
    ({ name, shape, part }) => {
      const badge = portrait(name).filter(onBadge);
      const { min, max } = boundsOf(badge.flatMap(({ point }) => point));
      const arc = (chord, radius) => (radius ? 2 * radius * Math.asin(chord / 2 / radius) : chord);
      const [width, height] = [0, 1].map((axis) => 1000 * (max[axis] - min[axis]) + 0.5);
      const radius = { cylinder: 40, plain_mug: 40, sphere: 45 }[shape];
      const expected = part.endsWith('vert') ? [22, 32] : [32, 22];
      expect(Math.abs(arc(width, radius) - expected[0])).toBeLessThan(0.7);
      expect(Math.abs(arc(height, shape === 'sphere' && radius) - expected[1])).toBeLessThan(0.7);
      expect(badge.length * 0.25).toBeGreaterThan(0.95 * width * height);
    },
  );

  it.each(WITH_LOGO)('$part is the badge of $name, in colour and in bend', ({ name, part }) => {
    const [whole, sheet] = [portrait(name), portrait(part)];
    const pairs = sheet.map((pixel, at) => [pixel, whole[at]]).filter((pair) => pair.some(onBadge));
    expect(shareOf(pairs, ([a, b]) => a.color === b.color)).toBeGreaterThan(0.96);
    const gaps = pairs
      .filter(([a]) => onBadge(a))
      .map(([a, b]) => Math.abs(a.point[2] - b.point[2]));
    expect(Math.max(...gaps)).toBeLessThan(1e-4);
  });

  it.each(LOGO_PARTS)('%s is coloured all over, and seen from behind too', (name) => {
    const count = (pixels) => pixels.filter(onBadge).length;
    // A few pixels blend two opposite colours into grey.
    const back = portrait(name, aboutAxis([0, 1, 0], Math.PI));
    expect(shareOf(back, ({ color }) => color === 'pale')).toBeLessThan(0.005);
    expect(count(back) / count(portrait(name))).toBeCloseTo(1, 1);
  });

  it.each([
    ['sun', ['blue', 'red', 'yellow']],
    ['wave', ['blue', 'green', 'magenta']],
  ])('%s has three bold colours, no symmetry, and a vert that is horz turned', (logo, colors) => {
    const pixels = portrait(`${logo}_flat`);
    const colorAt = (row, column) => pixels[SIDE * row + column].color;
    const places = range(SIDE ** 2)
      .filter((at) => onBadge(pixels[at]))
      .map((at) => [Math.floor(at / SIDE), at % SIDE]);
    const square = range(12 * 12).map((at) => [Math.floor(at / 12), at % 12]);
    const fillsSquare = ([row, column]) =>
      square.every(
        ([down, across]) => colorAt(row + down, column + across) === colorAt(row, column),
      );
    expect(new Set(places.filter(fillsSquare).map((place) => colorAt(...place)))).toEqual(
      new Set(colors),
    );
    const flip = (at) => SIDE - 1 - at;
    for (const move of [
      (r, c) => [flip(r), c],
      (r, c) => [r, flip(c)],
      (r, c) => [flip(r), flip(c)],
    ]) {
      expect(
        shareOf(places, (place) => colorAt(...place) === colorAt(...move(...place))),
      ).toBeLessThan(0.7);
    }
    const turned = portrait(`${logo}_horz`, aboutAxis([0, 0, 1], Math.PI / 2));
    const vert = portrait(`${logo}_vert`).map((pixel, at) => ({
      ...pixel,
      other: turned[at].color,
    }));
    expect(shareOf(vert.filter(onBadge), ({ color, other }) => color === other)).toBeGreaterThan(
      0.9,
    );
  });
});
