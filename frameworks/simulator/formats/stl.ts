import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { InputError } from '../../input/input-error.js';
import { decodeText } from '../../input/text.js';
import { UNPAINTED, WHITE, type Mesh } from '../mesh.js';
import { toDisplayed } from '../texture.js';
import { assembleMesh, type PrecisePart } from './assemble-mesh.js';
import { checkCount, cutShort, viewOf, type NamedBytes } from './mesh-files.js';
import { forEachStatement, parseNumber, StatementError, wordsOf } from './statements.js';

/** A binary file has 80 bytes of comment, the number of triangles, and then each of them. */
const COUNT_OFFSET = 80;
const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;

/** Reads a text or binary STL file. Its normals are those of the faces, so they are left out. */
export function readStl(file: NamedBytes): Mesh {
  return assembleMesh([isText(file.bytes) ? readText(file) : readBinary(file)], file.path);
}

/** Binary files may start with "solid" too, but their numbers do not pass for text. */
function isText(bytes: Uint8Array): boolean {
  const start = decodeText(bytes.subarray(0, 1024));
  const sized = bytes.length >= HEADER_BYTES && bytes.length === binarySize(bytes);
  return !sized && /^\s*solid/i.test(start) && !start.includes('\0');
}

function binarySize(bytes: Uint8Array): number {
  return HEADER_BYTES + TRIANGLE_BYTES * viewOf(bytes).getUint32(COUNT_OFFSET, true);
}

function readBinary({ path, bytes }: NamedBytes): PrecisePart {
  if (bytes.length < HEADER_BYTES) throw cutShort(path, 'it ends in its header');
  const size = binarySize(bytes);
  if (size > bytes.length) {
    throw new InputError(
      `${path} is cut short, or is not STL: it has ${bytes.length} of ${size} bytes. Copy or export it again.`,
    );
  }
  checkCount(path, (size - HEADER_BYTES) / TRIANGLE_BYTES, 'triangles');
  const geometry = new STLLoader().parse(new Uint8Array(bytes.subarray(0, size)).buffer);
  const positions = new Float64Array(geometry.getAttribute('position').array);
  if (!geometry.hasAttribute('color')) return { positions, color: UNPAINTED };
  const vertexColors = new Float32Array(geometry.getAttribute('color').array).map(toDisplayed);
  return { positions, color: WHITE, vertexColors };
}

/** three's loader reads a damaged text file in silence, and takes very long over one that is cut. */
function readText({ path, bytes }: NamedBytes): PrecisePart {
  const numbers: number[] = [];
  let corners = 0;
  let last = '';
  forEachStatement(decodeText(bytes), path, (keyword, rest) => {
    last = keyword;
    if (keyword === 'vertex') {
      const words = wordsOf(rest, 3);
      if (words.length < 3)
        throw new StatementError('a vertex needs three numbers. Is the file cut short?');
      numbers.push(...words.map(parseNumber));
      checkCount(path, numbers.length / 9, 'triangles');
      corners++;
    } else if (keyword === 'endfacet') {
      if (corners !== 3)
        throw new StatementError(`a facet has ${corners} vertices, not 3. Export the mesh again.`);
      corners = 0;
    }
  });
  if (corners > 0 || (numbers.length > 0 && !/^end(solid)?$/.test(last)))
    throw cutShort(path, 'it does not end with endsolid');
  return { positions: Float64Array.from(numbers), color: UNPAINTED };
}
