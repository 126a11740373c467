import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isLayer } from '../../../configs/layers.js';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { readLimited } from './read-file.js';

const MAX_MEGABYTES = 64;

/** Runs a user's TypeScript or JavaScript file. @param kind what it should be, for errors */
export async function importDefault(path: string, kind: string): Promise<unknown> {
  readLimited(path, kind, MAX_MEGABYTES);
  const url = pathToFileURL(resolve(path)).href;
  try {
    const loading = /\.mjs$/i.test(path)
      ? import(url)
      : (await import('tsx/esm/api')).tsImport(url, import.meta.url);
    const { default: value } = (await loading) as { default: unknown };
    // Outside an ESM package, a file is compiled to CommonJS and its exports are wrapped once more.
    return isLayer(value) && 'default' in value ? value.default : value;
  } catch (error) {
    throw new InputError(
      `${path} could not be run: ${messageOf(error).split('\n').slice(0, 2).join(' ')}`,
    );
  }
}
