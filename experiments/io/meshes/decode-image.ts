import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import {
  damagedImage,
  LIMITS,
  tooManyPixels,
  type NamedBytes,
} from '../../../frameworks/simulator/formats/mesh-files.js';
import { textureFromRgba, type Texture } from '../../../frameworks/simulator/texture.js';

interface Rgba {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

/** Decodes a PNG or JPEG, whatever its file is called. Transparency is dropped. */
export function decodeImage({ path, bytes }: NamedBytes): Texture {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const signature = buffer.toString('latin1', 0, 4);
  const decode =
    signature === '\x89PNG' ? decodePng : signature.startsWith('\xff\xd8') ? decodeJpeg : undefined;
  if (!decode) throw new InputError(`${path} is not a PNG or JPEG image. Save the texture as one.`);
  try {
    return dropAlpha(decode(buffer));
  } catch (error) {
    const cause = messageOf(error);
    throw /maxResolutionInMP|maxMemoryUsageInMB/.test(cause) || error instanceof TooManyPixels
      ? tooManyPixels(path)
      : damagedImage(path, cause);
  }
}

class TooManyPixels extends Error {}

function decodePng(buffer: Buffer): Rgba {
  // The header comes first, and gives the size before anything is inflated.
  if (buffer.length < 24 || buffer.toString('latin1', 12, 16) !== 'IHDR')
    throw new Error('no header');
  if (buffer.readUInt32BE(16) * buffer.readUInt32BE(20) > LIMITS.imagePixels)
    throw new TooManyPixels();
  // Some editors append data, which the decoder would refuse.
  const end = buffer.lastIndexOf('IEND');
  return PNG.sync.read(end < 0 ? buffer : buffer.subarray(0, end + 8));
}

function decodeJpeg(buffer: Buffer): Rgba {
  return jpeg.decode(buffer, {
    useTArray: true,
    maxResolutionInMP: (LIMITS.imagePixels + 1) / 1e6,
    maxMemoryUsageInMB: 2048,
  });
}

function dropAlpha({ width, height, data }: Rgba): Texture {
  if (!(width * height > 0)) throw new Error('no pixels');
  return textureFromRgba(width, height, data);
}
