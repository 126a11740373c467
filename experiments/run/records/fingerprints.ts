import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodeText } from '../../../frameworks/input/text.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { fingerprintObject } from '../../io/meshes/load-object.js';
import type { ObjectSource } from '../../io/meshes/object-source.js';
import { readLimited } from '../../io/files/read-file.js';

/* Hashes by which two processes, or two machines, can tell that they have the same things. */

/** The code that shapes a model or a result: run/, and all that the import rules let it use. */
const CODE_FOLDERS = [
  'frameworks',
  'configs',
  'loggers',
  'experiments/io',
  'experiments/scenarios',
  'experiments/run',
];
const MAX_PLUGIN_MEGABYTES = 64;

let code: string | undefined;

export function fingerprintCode(): string {
  if (code !== undefined) return code;
  const hash = createHash('sha256');
  const root = fileURLToPath(new URL('../../..', import.meta.url));
  for (const folder of CODE_FOLDERS.map((name) => join(root, name))) {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /(?<!\.d)\.[jt]s$/.test(name))
      .map((name) => name.replaceAll('\\', '/'));
    for (const file of files.sort()) hash.update(readFileSync(join(folder, file)));
  }
  return (code = hash.digest('hex'));
}

/** Of its own text, whatever its line endings, and not of what it imports. */
export function fingerprintPlugin(path: string): string {
  const text = decodeText(readLimited(path, 'plug-in', MAX_PLUGIN_MEGABYTES));
  return createHash('sha256').update(text).digest('hex');
}

/** Of their names and their files. Generated objects come with the code. */
export function fingerprintSources(sources: readonly ObjectSource[]): string {
  const parts = sources.map((source) => [
    source.name,
    source.kind === 'file' ? fingerprintObject(source) : '',
  ]);
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}

/** Of what it knows, and not of how a file lays that out. */
export function fingerprintModel({ modules }: Model): string {
  const hash = createHash('sha256');
  for (const { id, objects, state } of modules) {
    hash.update(JSON.stringify([id, state]));
    for (const { name, labels, channels } of objects) {
      hash.update(JSON.stringify([name, labels, [...channels.keys()]]));
      for (const { locations, normals, directions, weights, features } of channels.values()) {
        for (const column of [locations, normals, directions, weights]) hash.update(column);
        for (const [feature, { values }] of features) hash.update(feature).update(values);
      }
    }
  }
  return hash.digest('hex');
}
