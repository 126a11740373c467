import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { PNG } from 'pngjs';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import {
  createHabitatConfig,
  DebugLines,
  loadPrefab,
  lookAt,
  savePicture,
  Simulator,
} from '../../../experiments/simulator.js';
import { IDENTITY } from '../../../frameworks/geometry/pose.js';
import { fromEuler, rotate } from '../../../frameworks/geometry/rotation.js';
import { lightsOf } from '../../../frameworks/simulator/scenes/scene.js';
import { expectClose, expectSameRotation } from '../geometry/close.js';
import { scratchFolder } from '../../support/files.js';

const RED = [255, 0, 0];
const BLUE = [0, 0, 255];
/** From the origin, a metre at z = −1 is 10 pixels, and the axis passes through pixel (10, 5). */
const LENS = { width: 21, height: 11, hfov: (360 / Math.PI) * Math.atan(1.05) };
const cube = await loadPrefab('cubeSolid');

const colorAt = ({ rgb, width }, column, row) => [
  ...rgb.subarray(3 * (row * width + column)).slice(0, 3),
];
const draw = (lines, simulator = new Simulator(), more = {}) =>
  simulator.photograph(IDENTITY, { ...LENS, lines, ...more });
const rowOf = (picture, row) =>
  Array.from({ length: picture.width }, (_, column) =>
    colorAt(picture, column, row).join() === RED.join() ? '#' : '.',
  ).join('');

/** Its face is at z = −2, and covers the columns from 11 on. */
function withWall(prefab = cube) {
  const simulator = new Simulator();
  simulator.objects.add(prefab, { position: [5.1, 0, -2.1], scale: [50, 50, 1] });
  return simulator;
}

describe('a camera', () => {
  it('looks at a target as three does', () => {
    const point = fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 3, maxLength: 3 });
    const property = fc.property(point, point, (eye, target) => {
      fc.pre(eye[0] !== target[0]);
      const matrix = new Matrix4().lookAt(
        new Vector3(...eye),
        new Vector3(...target),
        new Vector3(0, 1, 0),
      );
      expectSameRotation(
        lookAt(eye, target).rotation,
        new Quaternion().setFromRotationMatrix(matrix),
        1e-6,
      );
    });
    fc.assert(property, { seed: 1 });
    expectClose(rotate(lookAt([0, 5, 0], [0, 0, 0]).rotation, [0, 1, 0]), [0, 0, -1]);
    expect(() => lookAt([1, 2, 3], [1, 2, 3])).toThrow('two different points');
  });

  it('gives colour, depth and ids at any size, and saves them as PNG', async () => {
    const picture = draw(undefined, withWall(), { background: BLUE });
    expect([
      picture.depth[10],
      picture.depth[11],
      picture.semantic[10],
      picture.semantic[11],
    ]).toEqual([0, 2, 0, 103]);
    expect(colorAt(picture, 10, 0)).toEqual(BLUE);
    const path = join(scratchFolder(), 'wall.png');
    await savePicture(path, picture);
    const { width, height, data } = PNG.sync.read(readFileSync(path));
    expect([width, height, ...data.filter((_, at) => at % 4 < 3)]).toEqual([
      21,
      11,
      ...picture.rgb,
    ]);
    for (const bad of [
      { width: 0 },
      { width: 1.5 },
      { width: 1e5, height: 1e5 },
      { hfov: 180 },
      { near: 0 },
    ])
      expect(() => draw(undefined, undefined, bad)).toThrow(/Give/);
  });

  it("shades by a scene's lights, unless the object is flat", async () => {
    const config = createHabitatConfig('lighting').set('positive_intensity_scale', 2);
    const light = config.editSubconfig('lights').editSubconfig('lamp');
    light.set('type', 'point').set('position', [1, 0, 0]).set('color', [1, 0.5, 0]);
    light.set('intensity', 1.25).set('position_model', 'global');
    const simulator = withWall();
    simulator.lights = lightsOf(config);
    // The wall is 204 grey. Half of that is ambient, and the lamp is 2 m in front: 2.5 / (1 + 2²).
    expect(colorAt(draw(undefined, simulator), 15, 5)).toEqual([153, 128, 102]);
    simulator.lights = [
      { type: 'directional', vector: [0, 0, -3], color: [0, 0, 1], frame: 'camera' },
    ];
    expect(colorAt(draw(undefined, simulator), 15, 5)).toEqual([102, 102, 204]);
    const flat = await loadPrefab(cube.config.clone().set('shader_type', 'flat'));
    expect(colorAt(draw(undefined, withWall(flat)), 15, 5)).toEqual([204, 204, 204]);
  });
});

describe('debug lines', () => {
  it.each([1, 2, 3, 4])('are %i pixels wide', (width) => {
    const picture = draw(new DebugLines().setWidth(width).line([0, -9, -1], [0, 9, -1], RED));
    expect(rowOf(picture, 5).replaceAll('.', '')).toHaveLength(width);
  });

  it('are hidden from where they pierce a surface, and leave depth alone', () => {
    // It reaches z = −2 at x = 1, which is column 15.
    const lines = new DebugLines().line([-0.5, 0, -1], [2.5, 0, -3], RED);
    const picture = draw(lines, withWall());
    expect(rowOf(picture, 5)).toBe('.....###########.....');
    expect(picture.depth).toEqual(draw(undefined, withWall()).depth);
    expect(rowOf(draw(lines, withWall(), { hiddenOpacity: 1 }), 5)).toBe('.....##############..');
  });

  it('hide each other by depth, and are cut at the camera', () => {
    const lines = new DebugLines()
      .line([0, 0, -1], [1, 0, 1], RED)
      .line([-9, 0, -2], [9, 0, -2], BLUE);
    expect(rowOf(draw(lines), 5)).toBe('..........###########');
    expect(draw(new DebugLines().line([0, 0, 1], [1, 0, 2], RED)).rgb.some(Boolean)).toBe(false);
  });

  it('compose the transforms on the stack', () => {
    const lines = new DebugLines()
      .pushTransform({ position: [1, 0, 0], rotation: fromEuler([0, 90, 0]) })
      .pushTransform({ ...IDENTITY, position: [2, 0, 0] })
      .axes(3)
      .popTransform()
      .popTransform()
      .axes();
    expectClose(
      [0, 3].flatMap((at) => lines.segments[at].to),
      [1, 0, -5, 1, 0, 0],
    );
    expect(() => lines.popTransform()).toThrow('no transform');
  });

  it('make boxes, circles and paths', () => {
    const lengthsOf = ({ segments }) =>
      segments.map(({ from, to }) => Math.hypot(...from.map((value, axis) => value - to[axis])));
    expect(
      lengthsOf(new DebugLines().box([0, 0, 0], [1, 2, 3], RED))
        .sort()
        .join(''),
    ).toBe('111122223333');
    const circle = new DebugLines().circle([1, 1, 1], 2, RED, [0, 0, 5]);
    for (const { to } of circle.segments)
      expectClose([Math.hypot(to[0] - 1, to[1] - 1), to[2]], [2, 1]);
    expect(lengthsOf(circle).reduce((a, b) => a + b)).toBeCloseTo(4 * Math.PI, 1);
    const path = new DebugLines().path(
      [
        [0, 0, 0],
        [3, 0, 0],
        [3, 0, 4],
      ],
      RED,
      0.5,
    );
    expect(lengthsOf(path).slice(0, 2)).toEqual([2.5, 3.5]);
  });
});
