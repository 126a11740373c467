import { join } from 'node:path';
import type { Config } from '../configs/schema.js';
import { InputError } from '../frameworks/input/input-error.js';
import { findObjects, selectObjects } from './objects/find-objects.js';
import { GENERATED_OBJECTS, type ObjectSource } from './objects/object-source.js';

/** The folders or files that an experiment reads. None for the generated objects. */
export function objectPaths({ dataset, paths }: Config['objects']): string[] {
  if (paths.length > 0 || dataset === 'generated') return paths;
  const { MONTY_DATA } = process.env;
  if (MONTY_DATA) return [join(MONTY_DATA, dataset)];
  throw new InputError(
    `This experiment needs the "${dataset}" objects. Give their folder with --data, or set MONTY_DATA to the folder that holds "${dataset}".`,
  );
}

/** @param names null for all that there are */
export function objectSet(
  objects: Config['objects'],
  names: readonly string[] | null,
): ObjectSource[] {
  const paths = objectPaths(objects);
  const all =
    paths.length > 0
      ? findObjects(paths, objects)
      : GENERATED_OBJECTS.map((name): ObjectSource => ({ kind: 'generated', name }));
  return names ? selectObjects(all, names, paths.join(', ') || 'the generated set') : all;
}
