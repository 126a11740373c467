import { existsSync } from 'node:fs';
import { InputError } from '../../../frameworks/input/input-error.js';
import { printable } from '../../../frameworks/input/text.js';
import {
  MESH_EXTENSIONS,
  meshFormatOf,
} from '../../../frameworks/simulator/formats/mesh-formats.js';
import { terminalProgress } from '../../../loggers/progress.js';
import { objectTable, plural, table } from '../../../loggers/tables.js';
import { isModelFile, loadModel } from '../../io/files/model-files.js';
import { listObjects } from '../../../frameworks/memory/model-edits.js';
import type { Flags } from './flags.js';
import { print } from './print.js';

export async function inspect(file: string, flags: Flags): Promise<void> {
  if (isModelFile(file) || /\.(monty|pth?)$/i.test(file)) inspectModel(file, flags);
  else if (meshFormatOf(file)) await inspectMesh(file, flags);
  else if (/\.navmesh$/i.test(file))
    await (await import('./inspect-navmesh.js')).inspectNavmesh(file, flags);
  else if (/\.json$/i.test(file))
    (await import('./inspect-config.js')).inspectHabitatConfig(file, flags);
  else if (!existsSync(file)) throw new InputError(`${file} does not exist. Check the path.`);
  else {
    throw new InputError(
      `${file} is not a model (.monty, .pt), a mesh (${MESH_EXTENSIONS.join(', ')}), a .navmesh or a Habitat config (.json). Give a file of one of those kinds.`,
    );
  }
}

function inspectModel(file: string, flags: Flags): void {
  const model = loadModel(file);
  const objects = listObjects(model);
  const format =
    model.formatVersion === null
      ? "Python Monty's format"
      : `format version ${model.formatVersion}`;
  const heading = `${printable(file)}: a model of ${plural(objects.length, 'object')}, in ${format}`;
  print(flags, { format_version: model.formatVersion, objects }, heading, objectTable(objects));
}

async function inspectMesh(file: string, flags: Flags): Promise<void> {
  const { describeMesh } = await import('../../io/meshes/load-object.js');
  const progress = terminalProgress(process.stderr, true);
  const mesh = await describeMesh(file, (message) => progress.warn(message));
  const size = mesh.max.map((value, axis) => Number((value - mesh.min[axis]).toPrecision(4)));
  const facts = [
    ['Triangles', String(mesh.triangles)],
    ['Size', `${size.join(' × ')} ${flags.units ?? 'm, unless --units says otherwise'}`],
    ['From', mesh.min.join(', ')],
    ['To', mesh.max.join(', ')],
    ['Textured', mesh.textured ? 'yes' : 'no'],
  ];
  print(flags, mesh, `${printable(file)}: a mesh`, table(facts));
}
