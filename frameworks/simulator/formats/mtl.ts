import { MTLLoader } from 'three/addons/loaders/MTLLoader.js';
import { clamp } from '../../geometry/scalar.js';
import { vectorAt, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import { decodeText } from '../../input/text.js';
import { LIMITS, missingTexture, type MeshFiles, type NamedBytes } from './mesh-files.js';
import { forEachStatement, parseNumber, quote, StatementError, wordsOf } from './statements.js';

export interface Material {
  readonly color?: Vec3;
  readonly map?: TextureMap;
}

export interface TextureMap {
  /** Undecoded. It is undefined, after a warning, if the file is missing. */
  readonly open: () => NamedBytes | undefined;
  /** Texture coordinates become `scale ∘ uv + offset`. */
  readonly scale: readonly number[];
  readonly offset: readonly number[];
}

/** One option of a texture statement, with its arguments. */
const MAP_OPTION =
  /^-(?:(o|s|t|mm|bm|boost|texres)((?:\s+[-+]?[\d.]+(?:e[-+]?\d+)?){1,3})|(?:blendu|blendv|cc|clamp|imfchan|type|colorspace)\s+\S+)\s+/i;

/**
 * The materials, by name, of the libraries that an OBJ file refers to. `complete` is false if one
 * is missing.
 */
export function readMaterials(
  obj: NamedBytes,
  objText: string,
  files: MeshFiles,
): { materials: Map<string, Material>; complete: boolean } {
  const materials = new Map<string, Material>();
  const references = new Set(
    Array.from(objText.matchAll(/^[^\S\n]*mtllib[^\S\n]+(\S.*)/gim), (match) => match[1].trim()),
  );
  if (references.size > LIMITS.materials) {
    throw new InputError(
      `${obj.path} names more than ${LIMITS.materials} material files. Merge them.`,
    );
  }
  let complete = true;
  for (const reference of references) {
    // The statement may name one file with spaces in its name, or several files.
    const whole = openReference(reference, obj, files);
    const libraries = whole
      ? [whole]
      : wordsOf(reference, 100).map((word) => openReference(word, obj, files));
    for (const library of libraries) if (library) readLibrary(library, files, materials);
    if (!libraries.includes(undefined)) continue;
    complete = false;
    files.warn(
      `${obj.path}: its material file ${quote(reference)} is missing, so its colours are left out. Put the file beside it.`,
    );
  }
  return { materials, complete };
}

function readLibrary(library: NamedBytes, files: MeshFiles, into: Map<string, Material>): void {
  // The loader keeps materials in a plain object, so it is given numbers for names.
  const names: string[] = [];
  const lines: string[] = [];
  forEachStatement(decodeText(library.bytes), library.path, (keyword, rest) => {
    if (keyword === 'newmtl') lines.push(`newmtl ${names.push(rest) - 1}`);
    else if (keyword === 'map_kd' && rest !== '') lines.push(`map_kd ${rest}`);
    else if (keyword === 'kd' && !/^(spectral|xyz)\s/i.test(rest))
      lines.push(`kd ${readColor(rest).join(' ')}`);
    if (names.length > LIMITS.materials) {
      throw new StatementError(
        `more than ${LIMITS.materials} materials. Bake them into a texture.`,
      );
    }
  });
  if (names.length === 0) {
    files.warn(`${library.path} defines no materials, so it gives no colours. Export it again.`);
  }
  const { materialsInfo } = new MTLLoader().parse(lines.join('\n'), '');
  names.forEach((name, number) => {
    const { kd, map_kd: map } = materialsInfo[number];
    into.set(name, {
      color: kd && vectorAt(kd, 0),
      map: map ? readMap(map, library, files) : undefined,
    });
  });
}

/** One number is a grey. Some files count to 255. */
function readColor(rest: string): number[] {
  const numbers = wordsOf(rest, 3).map(parseNumber);
  if (numbers.length === 1) numbers.push(numbers[0], numbers[0]);
  if (numbers.length < 3) throw new StatementError('Kd needs red, green and blue, from 0 to 1.');
  const full = Math.max(...numbers) > 2 ? 255 : 1;
  return numbers.map((channel) => clamp(channel / full, 0, 1));
}

function readMap(statement: string, library: NamedBytes, files: MeshFiles): TextureMap {
  const options = new Map<string | undefined, number[] | undefined>();
  let reference = statement;
  for (
    let match;
    (match = MAP_OPTION.exec(reference));
    reference = reference.slice(match[0].length)
  ) {
    options.set(match.at(1)?.toLowerCase(), match.at(2)?.trim().split(/\s+/).map(Number));
  }
  const pair = (option: string, otherwise: number): number[] =>
    [0, 1]
      .map((axis) => options.get(option)?.[axis] ?? NaN)
      .map((value) => (Math.abs(value) < 1e6 ? value : otherwise));
  const open = (): NamedBytes | undefined => {
    const file = openReference(reference, library, files);
    if (!file) files.warn(missingTexture(library.path, reference));
    return file;
  };
  return { open, scale: pair('s', 1), offset: pair('o', 0) };
}

/** Tries the reference as it stands, then without a trailing comment. */
function openReference(
  reference: string,
  from: NamedBytes,
  files: MeshFiles,
): NamedBytes | undefined {
  const open = (text: string): NamedBytes | undefined =>
    files.open(text.replace(/^(["'])(.*)\1$/, '$2').replaceAll('\\', '/'), from);
  const comment = reference.search(/\s#/);
  return open(reference) ?? (comment < 0 ? undefined : open(reference.slice(0, comment).trimEnd()));
}
