import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { z } from 'zod';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { suggest } from '../../../frameworks/input/suggest.js';
import { decodeText } from '../../../frameworks/input/text.js';
import { writeWhole } from '../files/write-file.js';
import { withoutYcbNumber } from '../meshes/object-names.js';
import type { Fetchable } from './data-folder.js';
import { damagedArchive, readTgz } from './tar.js';

/** One download. */
export interface Item {
  /** Of the file or folder that it becomes. */
  readonly name: string;
  /** Below the source's address. */
  readonly path: string;
  /** Whether the data set is whole without it. */
  readonly optional: boolean;
  isIn(folder: string): boolean;
  /** Puts all of it in the folder, or nothing. `scratch` is a free path on the same disk. */
  install(bytes: Uint8Array, folder: string, scratch: string): void;
}

export interface DataSource {
  readonly address: string;
  readonly credit: string;
  /** @param get downloads a small file from below the address */
  list(get: (path: string) => Promise<Uint8Array>, objects?: readonly string[]): Promise<Item[]>;
}

export const SOURCES: Readonly<Record<Fetchable, DataSource>> = {
  ycb: {
    address: 'https://ycb-benchmarks.s3.amazonaws.com/data/',
    credit:
      'The YCB Object and Model Set is by Calli, Singh, Walsman, Srinivasa, Abbeel and Dollar (CC BY 4.0).',
    async list(get, objects): Promise<Item[]> {
      const names = ycbNames(await get('objects.json'));
      if (!objects) return names.map((name) => ycbScan(name, true));
      const wanted = new Set(objects.map((object) => numberedName(object, names)));
      return [...wanted].map((name) => ycbScan(name, false));
    },
  },
  omniglot: {
    address: 'https://raw.githubusercontent.com/brendenlake/omniglot/master/python/',
    credit: 'Omniglot is by Lake, Salakhutdinov and Tenenbaum (MIT licence).',
    list(_, objects): Promise<Item[]> {
      if (objects) throw new InputError('Omniglot comes whole. Leave out --objects.');
      return Promise.resolve(
        ['images', 'strokes'].map((kind) => zip(`${kind}_background_small1.zip`)),
      );
    },
  },
};

/** Each name becomes a folder's, so it has to be a plain one. */
const ycbList = z.object({ objects: z.array(z.string().regex(/^\w[\w-]{0,99}$/)).max(1000) });

function ycbNames(bytes: Uint8Array): string[] {
  try {
    return ycbList.parse(JSON.parse(decodeText(bytes))).objects;
  } catch {
    throw new InputError(
      "The server's objects.json is not a list of YCB's objects. Give a mirror with --from.",
    );
  }
}

function numberedName(object: string, names: readonly string[]): string {
  const name = names.find((each) => each === object || withoutYcbNumber(each) === object);
  if (name) return name;
  throw new InputError(
    `YCB has no object "${object}". ${suggest(object, names.map(withoutYcbNumber))}`,
  );
}

/** Not every object that YCB lists has such a scan. */
function ycbScan(name: string, optional: boolean): Item {
  const archive = `${name}_google_16k.tgz`;
  const places = [join(name, 'google_16k'), withoutYcbNumber(name), join('meshes', name)];
  return {
    name,
    path: `google/${archive}`,
    optional,
    isIn: (folder) => places.some((place) => existsSync(join(folder, place))),
    install(bytes, folder, scratch): void {
      const files = readTgz(bytes, archive);
      const mesh = files.find(
        ({ steps }) => steps.slice(-2).join('/') === 'google_16k/textured.obj',
      );
      if (!mesh) throw damagedArchive(archive, 'it has no google_16k/textured.obj');
      rmSync(scratch, { recursive: true, force: true });
      for (const { steps, bytes: contents } of files) {
        const path = join(scratch, ...steps);
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, contents);
      }
      mkdirSync(join(folder, name), { recursive: true });
      renameSync(join(scratch, ...mesh.steps.slice(0, -1)), join(folder, places[0]));
    },
  };
}

/** Kept as it is, since drawings are read straight from their zips. */
function zip(name: string): Item {
  return {
    name,
    path: name,
    optional: false,
    isIn: (folder) => existsSync(join(folder, name)),
    install(bytes, folder): void {
      try {
        let entries = 0;
        unzipSync(bytes, {
          filter(): boolean {
            if (++entries > bytes.length) throw new RangeError('its directory is wrong');
            return false;
          },
        });
      } catch (error) {
        throw damagedArchive(name, messageOf(error));
      }
      writeWhole(join(folder, name), bytes);
    },
  };
}
