// Makes the pictures of docs/coordinate-frames.md: node docs/images/coordinate-frames.mjs [folder]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { argv } from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { fromEuler } from 'monty-ts';
import {
  DebugLines,
  loadPrefab,
  loadScene,
  lookAt,
  savePicture,
  Simulator,
} from 'monty-ts/simulator';

const pictures = argv[2] ?? fileURLToPath(new URL('.', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'monty-frames-'));
const at = (name) => join(folder, name);

/** Writes an OBJ file of boxes, each as its material and two opposite corners. */
function writeBoxes(name, boxes) {
  const faces = [[1, 3, 4, 2], [5, 6, 8, 7], [1, 2, 6, 5], [3, 7, 8, 4], [1, 5, 7, 3], [2, 4, 8, 6]]; // prettier-ignore
  const text = boxes.flatMap(([material, min, max]) => [
    `usemtl ${material}`,
    ...[0, 1, 2, 3, 4, 5, 6, 7].map(
      (corner) =>
        `v ${[0, 1, 2].map((axis) => ((corner >> axis) & 1 ? max : min)[axis]).join(' ')}`,
    ),
    ...faces.map((face) => `f ${face.map((corner) => corner - 9).join(' ')}`),
  ]);
  writeFileSync(at(name), ['mtllib paints.mtl', ...text].join('\n'));
}

const legs = (x, z, height) =>
  [-x, x - 0.04].flatMap((left) =>
    [-z, z - 0.04].map((back) => ['wood', [left, 0, back], [left + 0.04, height, back + 0.04]]),
  );

function writeFurniture() {
  const paints = { wood: '0.8 0.6 0.4', floor: '0.5 0.5 0.55', wall: '0.8 0.8 0.75' };
  const materials = Object.entries(paints).map(([name, color]) => `newmtl ${name}\nKd ${color}`);
  writeFileSync(at('paints.mtl'), materials.join('\n'));
  const chair = [
    ...legs(0.2, 0.2, 0.4),
    ['wood', [-0.21, 0.4, -0.21], [0.21, 0.44, 0.21]],
    ['wood', [-0.21, 0.44, 0.17], [0.21, 0.9, 0.21]],
  ];
  writeBoxes('chair.obj', chair);
  const zUp = ([material, min, max]) => [
    material,
    [min[0], -max[2], min[1]],
    [max[0], -min[2], max[1]],
  ];
  writeBoxes('chair-z-up.obj', chair.map(zUp));
  writeBoxes('table.obj', [
    ...legs(0.55, 0.35, 0.7),
    ['wood', [-0.6, 0.7, -0.4], [0.6, 0.74, 0.4]],
  ]);
  writeBoxes('room.obj', [
    ['floor', [-2.5, -0.1, -2.5], [2.5, 0, 2.5]],
    ['wall', [-2.6, 0, -2.5], [-2.5, 2, 2.5]],
    ['wall', [-2.5, 0, -2.6], [2.5, 2, -2.5]],
  ]);
  const writeJson = (name, value) => writeFileSync(at(name), JSON.stringify(value));
  writeJson('room.stage_config.json', { render_asset: 'room.obj' });
  writeJson('table.object_config.json', { render_asset: 'table.obj' });
  writeJson('room.scene_instance.json', {
    stage_instance: { template_name: 'room' },
    object_instances: [{ template_name: 'table', translation: [-1.6, 0, -1.2] }],
  });
}

writeFurniture();
const simulator = new Simulator();
const lines = new DebugLines().setWidth(2);

async function show(name, camera) {
  const options = {
    width: 400,
    height: 300,
    hfov: 60,
    background: [30, 30, 36],
    hiddenOpacity: 0.4,
  };
  await savePicture(
    join(pictures, `frames-${name}.png`),
    simulator.photograph(camera, { ...options, lines }),
  );
  lines.clear();
}

const camera = lookAt([2.5, 1.6, 2], [0, 0.3, 0]);
lines.axes(1);
await show('world', camera);

simulator.setScene(await loadScene(at('room.scene_instance.json')));
lines.axes(1);
await show('scene', camera);

const chair = await loadPrefab(at('chair.obj'));
const upright = simulator.objects.add(chair, { position: [0, 0.45, 0] });
const tilted = simulator.objects.add(chair, {
  position: [0.9, 0.7, -0.7],
  rotation: fromEuler([20, -60, 0]),
});
for (const object of [upright, tilted]) lines.pushTransform(object.pose).axes(0.6).popTransform();
await show('objects', camera);

lines.pushTransform(camera).axes(0.5);
const [x, y, white] = [0.577, 0.433, [255, 255, 255]];
const corners = [[-x, -y, -1], [x, -y, -1], [x, y, -1], [-x, y, -1]]; // prettier-ignore
for (const corner of corners) lines.line([0, 0, 0], corner, white);
lines.path([...corners, corners[0]], white);
await show('camera', lookAt([5, 2.4, 2.4], [1, 1, 0.8]));

for (const { pose } of simulator.objects.all()) lines.pushTransform(pose).axes(0.6).popTransform();
await show('all-objects', lookAt([2.5, 2.6, 3], [-0.4, 0.3, -0.4]));

simulator.setScene(await loadScene(at('chair-z-up.obj')));
lines.axes(1);
await show('z-up-unturned', camera);

simulator.setScene(await loadScene(at('chair-z-up.obj'), { up: 'z' }));
lines.axes(1);
await show('z-up-turned', camera);

rmSync(folder, { recursive: true });
