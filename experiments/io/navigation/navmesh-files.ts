import { blame, InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { decodeText } from '../../../frameworks/input/text.js';
import {
  navMeshSettings,
  type NavMeshSettings,
} from '../../../frameworks/simulator/navigation/navmesh/settings.js';
import { PathFinder } from '../../../frameworks/simulator/navigation/path-finder.js';
import { readLimited } from '../files/read-file.js';
import { writeWhole } from '../files/write-file.js';

const MAX_MEGABYTES = 32;

export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new InputError(
      `It is not JSON: ${messageOf(error).replace(/\s+/g, ' ')}. Mend it, or check the path.`,
    );
  }
}

/** Reads a `.navmesh` file, of version 1 or 2. */
export async function loadNavMesh(path: string): Promise<PathFinder> {
  const bytes = readLimited(path, 'navmesh', MAX_MEGABYTES);
  return PathFinder.load(bytes).catch((error: unknown) => blame(path, error));
}

/** Writes a `.navmesh` file of version 2. */
export function saveNavMesh(path: string, pathFinder: PathFinder): void {
  writeWhole(path, pathFinder.save());
}

/** Reads Habitat's JSON file of settings. Those that it leaves out keep their defaults. */
export function loadNavMeshSettings(path: string): NavMeshSettings {
  const bytes = readLimited(path, 'file of navmesh settings', 1);
  try {
    const value = parseJson(bytes);
    if (typeof value === 'object' && value !== null) return navMeshSettings(value);
    throw new InputError('It holds no settings. Write them as in {"agentRadius": 0.2}.');
  } catch (error) {
    return blame(path, error);
  }
}

export function saveNavMeshSettings(path: string, settings: NavMeshSettings): void {
  writeWhole(path, `${JSON.stringify(settings, null, 2)}\n`);
}
