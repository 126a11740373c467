import type { Config } from '../../../configs/schema.js';
import { existingDataFolder, isFetchable } from '../downloads/data-folder.js';
import { findObjects, selectObjects } from './find-objects.js';
import {
  GENERATED_OBJECTS,
  LOGO_OBJECTS,
  LOGO_PARTS,
  type ObjectSource,
  type StatedFrame,
} from './object-source.js';

const GENERATED_SETS = new Map<string, readonly string[]>([
  ['generated', GENERATED_OBJECTS],
  ['logos', [...LOGO_OBJECTS, ...LOGO_PARTS]],
]);

/** The folders or files that an experiment reads. None for a generated set. */
function objectPaths({ dataset, paths }: Config['objects']): string[] {
  return paths.length > 0 || GENERATED_SETS.has(dataset) ? paths : [existingDataFolder(dataset)];
}

function statedFrame({ units, up }: Config['objects']): StatedFrame {
  return { units: units ?? undefined, up: up ?? undefined };
}

/** @param names null for all that there are */
export function objectSet(
  objects: Config['objects'],
  names: readonly string[] | null,
): ObjectSource[] {
  const paths = objectPaths(objects);
  const all =
    paths.length > 0
      ? findObjects(paths, statedFrame(objects))
      : (GENERATED_SETS.get(objects.dataset) ?? []).map((name): ObjectSource => ({
          kind: 'generated',
          name,
        }));
  if (!names) return all;
  const fetchable = objects.paths.length === 0 && isFetchable(objects.dataset);
  const mend = fetchable
    ? `If a download was cut short, finish it with "monty data fetch ${objects.dataset}".`
    : '';
  return selectObjects(all, names, paths.join(', ') || 'the generated set', mend);
}
