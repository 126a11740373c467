import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { z } from 'zod';
import { InputError } from '../../../frameworks/input/input-error.js';
import { LIMITS, type NamedBytes } from '../../../frameworks/simulator/formats/mesh-files.js';

const listSchema = z.array(z.tuple([z.string().max(255), z.int().nonnegative()])).max(1000);

/** The body is a line of JSON that lists each file's name and size, and then the files. */
export async function readUpload(request: IncomingMessage): Promise<NamedBytes[]> {
  if (!(Number(request.headers['content-length']) <= LIMITS.fileBytes)) {
    throw new InputError(
      `Dropped files may hold ${LIMITS.fileBytes / 2 ** 20} MB in all. Simplify the mesh, or scale its textures down.`,
    );
  }
  try {
    return split(await buffer(request));
  } catch {
    throw new InputError('The files did not arrive whole. Drop them again.');
  }
}

function split(body: Buffer): NamedBytes[] {
  let end = body.subarray(0, 2 ** 20).indexOf('\n') + 1;
  const files = listSchema.parse(JSON.parse(body.toString('utf8', 0, end))).map(([path, size]) => {
    end += size;
    return { path, bytes: new Uint8Array(body.subarray(end - size, Math.min(end, body.length))) };
  });
  if (end !== body.length) throw new RangeError('The sizes do not add up.');
  return files;
}
