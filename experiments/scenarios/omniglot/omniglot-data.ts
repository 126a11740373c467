import { join } from 'node:path';
import {
  DRAWING_LIMITS,
  parseStrokes,
  type Drawing,
} from '../../../frameworks/environments/omniglot/drawing.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { decodeImage } from '../../io/meshes/decode-image.js';
import { openStores, type FileStore } from './file-store.js';

export interface Character {
  /** As in `Greek_5`. */
  readonly name: string;
  readonly alphabet: string;
  readonly number: number;
}

interface StoredFile {
  readonly store: FileStore;
  readonly name: string;
}

const LAYOUT = /(?:^|[/\\])([^/\\]+)[/\\]character(\d{1,3})[/\\][^/\\]*_(\d{1,3})\.(png|txt)$/i;
const KINDS = { png: 'image', txt: 'stroke file' };

/** As in `Greek_5/2`, for the second drawing of the fifth Greek character. */
export const drawingName = (character: string, drawing: number): string =>
  `${character}/${drawing}`;

/** Omniglot's images and strokes, wherever they lie under some folders or zips. */
export class OmniglotData {
  /** By alphabet, then by number. */
  readonly characters: readonly Character[];
  private readonly place: string;
  /** By a drawing's name and an extension. Of two copies, the first is kept. */
  private readonly files: Map<string, StoredFile> = new Map();

  /** @throws InputError if there are no drawings */
  constructor(paths: readonly string[]) {
    this.place = paths.join(', ');
    const characters = new Map<string, Character>();
    for (const store of paths.flatMap(openStores)) {
      for (const file of store.names) {
        const parts = LAYOUT.exec(join(store.path, file).normalize());
        if (!parts) continue;
        const [alphabet, number] = [parts[1], Number(parts[2])];
        const name = `${alphabet}_${number}`;
        const key = `${drawingName(name, Number(parts[3]))}.${parts[4].toLowerCase()}`;
        characters.set(name, { name, alphabet, number });
        if (!this.files.has(key)) this.files.set(key, { store, name: file });
      }
    }
    if (characters.size === 0) {
      throw new InputError(
        `${this.place} has no drawings, such as Greek/character01/0394_01.png and .txt. Get Omniglot with "monty data fetch omniglot".`,
      );
    }
    this.characters = [...characters.values()].sort((a, b) =>
      a.alphabet === b.alphabet ? a.number - b.number : a.alphabet < b.alphabet ? -1 : 1,
    );
  }

  /**
   * Reads the files of these drawings, and returns the function that decodes one of them.
   * @throws InputError if any lacks its image or its strokes
   */
  load(names: readonly string[]): (name: string) => Drawing {
    const files = names.flatMap((name) => [this.find(name, 'png'), this.find(name, 'txt')]);
    const contents = new Map(
      [...new Set(files.map(({ store }) => store))].map((store) => {
        const own = files.filter((file) => file.store === store);
        return [store, store.read(new Set(own.map(({ name }) => name)))];
      }),
    );
    const open = ({ store, name }: StoredFile): [Uint8Array, string] => {
      const bytes = contents.get(store)?.get(name);
      if (!bytes) throw new RangeError(`${name} is not among the drawings that were loaded.`);
      return [bytes, join(store.path, name)];
    };
    return (name) => ({
      ...decodeInk(...open(this.find(name, 'png'))),
      strokes: parseStrokes(...open(this.find(name, 'txt'))),
    });
  }

  private find(drawing: string, extension: keyof typeof KINDS): StoredFile {
    const file = this.files.get(`${drawing}.${extension}`);
    if (file) return file;
    const [character, number] = drawing.split('/');
    throw new InputError(
      `${this.place} has no ${KINDS[extension]} (.${extension}) for drawing ${number} of ${character}. Add it, or change "omniglot.learn" or "omniglot.show".`,
    );
  }
}

/** Ink is whatever is darker than mid grey. */
function decodeInk(bytes: Uint8Array, path: string): Omit<Drawing, 'strokes'> {
  const { sidePixels } = DRAWING_LIMITS;
  const header = Buffer.from(bytes.subarray(0, 24));
  if (header.length < 24 || header.toString('latin1', 1, 4) !== 'PNG')
    throw new InputError(`${path} is not a PNG image. Save the drawing as one.`);
  if (Math.max(header.readUInt32BE(16), header.readUInt32BE(20)) > sidePixels)
    throw new InputError(`${path} is more than ${sidePixels} pixels across. Scale it down.`);
  const { width, height, rgb } = decodeImage({ path, bytes });
  const ink = new Uint8Array(width * height);
  let inked = 0;
  for (let pixel = 0; pixel < ink.length; pixel++)
    inked += ink[pixel] = Number(rgb[3 * pixel] + rgb[3 * pixel + 1] + rgb[3 * pixel + 2] < 384);
  if (inked === 0 || inked > 0.75 * ink.length) {
    throw new InputError(
      `${path} is ${inked === 0 ? 'blank' : 'mostly dark'}. Save it as dark ink on white, opaque paper.`,
    );
  }
  return { width, height, ink };
}
