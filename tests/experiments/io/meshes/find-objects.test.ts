import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { findObjects, selectObjects } from '../../../../experiments/io/meshes/find-objects.js';
import { InputError } from '../../../../frameworks/input/input-error.js';
import { folderWith } from './folders.js';

const FRAME = { units: 'mm', up: 'z' };
const folderOf = (...paths) => folderWith(Object.fromEntries(paths.map((path) => [path, ''])));
const namesAt = (...paths) => findObjects(paths, FRAME).map(({ name }) => name);

it('names the objects of every layout, in order', () => {
  const expected = [
    ['2024_vase', '2024_vase.obj'],
    ['Tea Pot', 'Tea Pot.OBJ'],
    ['bowl', 'kitchen/bowl/textured.obj'],
    ['c_lego_duplo', '073-c_lego_duplo/tsdf/textured.obj'],
    ['mug', '025_mug/google_16k/textured.obj'],
    ['shoe', 'shoe/meshes/model.obj'],
  ];
  const ignored = [
    '025_mug/google_16k/nontextured.obj',
    '025_mug/google_512k/textured.obj',
    '025_mug/poisson/textured.obj',
    '073-c_lego_duplo/poisson/textured.obj',
    '._Tea Pot.OBJ',
    '.trash/old.obj',
    'notes.txt',
  ];
  const folder = folderOf(...expected.map(([, path]) => path), ...ignored);
  const found = findObjects([folder], FRAME);
  expect(found.map(({ name, path }) => [name, relative(folder, path)])).toEqual(expected);
  expect(found[0]).toMatchObject({ kind: 'file', ...FRAME });
});

it('names an object alike from its file and its folders, and lists it once', () => {
  const folder = folderOf('025_mug/google_16k/textured.obj');
  const paths = ['', '025_mug', '025_mug/google_16k/', '025_mug/google_16k/textured.obj'];
  expect(namesAt(...paths.map((path) => join(folder, path)))).toEqual(['mug']);
});

it('follows links, but not in circles', () => {
  const folder = folderOf('a/cup.obj');
  symlinkSync(folder, join(folder, 'a/loop'), 'junction');
  symlinkSync(folderOf('can.obj'), join(folder, 'more'), 'junction');
  symlinkSync(join(folder, 'gone'), join(folder, 'broken'), 'junction');
  expect(namesAt(folder)).toEqual(['can', 'cup']);
});

it.each([
  ['nowhere', 'nowhere does not exist'],
  ['empty', 'There are no meshes (.obj, .glb'],
  ['empty/vase.fbx', 'vase.fbx is not a mesh that can be read'],
  ['twins', 'Two objects are named "mug"'],
])('refuses %s', (path, message) => {
  const folder = folderOf('empty/vase.fbx', 'twins/mug.obj', 'twins/mug/textured.obj');
  expect(() => namesAt(join(folder, path))).toThrow(InputError);
  expect(() => namesAt(join(folder, path))).toThrow(message);
});

it('selects in the order asked for, and suggests a name', () => {
  const sources = ['banana', 'bowl', 'mug'].map((name) => ({ kind: 'generated', name }));
  expect(selectObjects(sources, ['025_mug', 'banana'], 'ycb')).toEqual([sources[2], sources[0]]);
  expect(() => selectObjects(sources, ['bananna'], 'ycb')).toThrow(
    'There is no object "bananna" in ycb. Did you mean "banana"?',
  );
});
