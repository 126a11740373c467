import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FACES = ['1 3 4 2', '5 6 8 7', '1 2 6 5', '3 7 8 4', '1 5 7 3', '2 4 8 6'];

/** A box from the origin, whose far corner is pulled out so that it has no symmetry. */
function lopsidedBox([width, height, depth]) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((at) => {
    const pull = at === 7 ? 1.4 : 1;
    return `v ${(at & 1) * width * pull} ${((at >> 1) & 1) * height * pull} ${(at >> 2) * depth * pull}`;
  });
  return `${[...corners, ...FACES.map((face) => `f ${face}`)].join('\n')}\n`;
}

/** A folder `meshes` with a brick and a slab, in metres. */
export function writeMeshes(folder, name = 'meshes') {
  mkdirSync(join(folder, name), { recursive: true });
  writeFileSync(join(folder, name, 'brick.obj'), lopsidedBox([0.05, 0.04, 0.03]));
  writeFileSync(join(folder, name, 'slab.obj'), lopsidedBox([0.1, 0.015, 0.07]));
}
