import { join } from 'node:path';
import { expect, it } from 'vitest';
import { findObjects } from '../../../../experiments/io/meshes/find-objects.js';
import { fingerprintObject, loadObject } from '../../../../experiments/io/meshes/load-object.js';
import { readMesh } from '../../../../experiments/io/meshes/read-mesh.js';
import { realData } from '../../../support/files.js';
import { folderWith } from './folders.js';

/** 2 cm along x, 4 along y and 8 along z. */
const WEDGE = 'v 0 0 0\nv 0.02 0 0\nv 0 0.04 0\nv 0 0 0.08\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';
const MESH = 'meshes/001_wedge/google_16k/textured.obj';
const CONFIG = 'configs/001_peg.object_config.json';
const Z_UP = { up: [0, 0, 1], front: [0, 1, 0] };

const release = (values, others = {}) =>
  folderWith({
    [MESH]: WEDGE,
    [CONFIG]: JSON.stringify({
      render_asset: `../${MESH}`,
      collision_asset: '../hull.obj',
      ...values,
    }),
    'hull.obj': WEDGE,
    'collison_meshes/001_cv_decomp.glb': '',
    'ycb.scene_dataset_config.json': '{}',
    ...others,
  });

async function centimetresOf(path, frame = {}) {
  const [source] = findObjects([path], frame);
  return (await loadObject(source)).bounds.max.map((half) => Math.round(200 * half));
}

it.each(['.', 'configs', 'meshes', CONFIG, MESH, 'ycb.scene_dataset_config.json'])(
  'takes the name and axes from the config, given %s',
  async (path) => {
    const given = join(release(Z_UP), path);
    expect(findObjects([given]).map(({ name }) => name)).toEqual(['peg']);
    expect(await centimetresOf(given)).toEqual([2, 8, 4]);
  },
);

it.each([
  [{ up: [1, 0, 0], front: [0, 0, 1] }, {}, [4, 2, 8]],
  [{ scale: [2, 2, 2], units_to_meters: 3 }, {}, [12, 24, 48]],
  [{ ...Z_UP, scale: [1, 2, 3] }, {}, [2, 16, 12]],
  [{ ...Z_UP, units_to_meters: 3 }, { up: 'y', units: 'm' }, [2, 4, 8]],
  [{ up: [1, 0, 0], front: [0, 0, 1] }, { up: 'z' }, [2, 8, 4]],
])('sizes %j, with the flags %j', async (values, frame, size) => {
  expect(await centimetresOf(release(values), frame)).toEqual(size);
});

it('keeps meshes without a config, and one format of each', () => {
  const folder = release({}, { 'vase.stl': '', 'vase.glb': '', 'lamp/scene.gltf': '' });
  expect(findObjects([folder]).map(({ name, path }) => [name, path])).toEqual([
    ['lamp', join(folder, 'lamp', 'scene.gltf')],
    ['peg', join(folder, MESH)],
    ['vase', join(folder, 'vase.glb')],
  ]);
});

it("fingerprints a config's frame, and the files that a glTF or a PLY names", () => {
  const gltf = { 'a.gltf': '{"buffers": [{"uri": "a%20b.bin"}], "images": [{"uri": "a.png"}]}' };
  const ply = { 'a.ply': 'ply\ncomment TextureFile a.png\nend_header\n' };
  const folders = [
    ...[{}, Z_UP, { scale: [1, 2, 1] }].map((values) => release(values)),
    ...[
      gltf,
      { ...gltf, 'a b.bin': 'x' },
      { ...gltf, 'textures/A.PNG': 'y' },
      ply,
      { ...ply, 'a.png': 'y' },
    ].map(folderWith),
  ];
  const prints = folders.map((folder) => fingerprintObject(findObjects([folder])[0]));
  expect(new Set(prints).size).toBe(folders.length);
});

it("decodes Habitat's Basis texture as the PNG that it was made from", async (context) => {
  const dice = realData(context, 'scenes/habitat-configs/ycb/meshes/062_dice/google_16k');
  const [basis, png] = await Promise.all(
    ['textured.glb', 'textured.glb.orig'].map(
      async (name) => (await readMesh(join(dice, name))).parts[0].texture.image,
    ),
  );
  const red = ({ width, height, rgb }, at) =>
    rgb[
      3 *
        (Math.floor((((at >> 6) + 0.5) / 64) * height) * width +
          Math.floor((((at & 63) + 0.5) / 64) * width))
    ];
  let error = 0;
  for (let at = 0; at < 4096; at++) error += Math.abs(red(basis, at) - red(png, at));
  expect(error / 4096).toBeLessThan(4);
});
