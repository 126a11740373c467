import { InputError, messageOf } from '../../input/input-error.js';
import { textureFromRgba, type Texture } from '../texture.js';
import {
  damagedImage,
  LIMITS,
  latin1Of,
  tooManyPixels,
  viewOf,
  type MeshFiles,
  type NamedBytes,
} from './mesh-files.js';

/** The transcoder's number for uncompressed red, green, blue and alpha bytes. */
const RGBA32 = 13;
const BASIS_SIGNATURE = 'sB';
/** The flag, and its byte in a bare file's header, that says the rows run from the bottom up. */
const Y_FLIPPED = { byte: 21, bit: 2 };
/** Where a KTX2 header gives the unpacked size of its largest level, in 64 bits. */
const KTX2_LEVEL_SIZE = 96;
const KTX2_SIGNATURE = '«KTX 20»';

interface OpenFile {
  startTranscoding(): number;
  close(): void;
  delete(): void;
}

/** The part of the transcoder's interface that is used. Indices pick an image, level or face. */
interface Transcoder {
  initializeBasis(): void;
  BasisFile: new (bytes: Uint8Array) => OpenFile & {
    getImageWidth(...indices: number[]): number;
    getImageHeight(...indices: number[]): number;
    transcodeImage(into: Uint8Array, ...indicesAndFormat: number[]): number;
  };
  KTX2File: new (bytes: Uint8Array) => OpenFile & {
    isValid(): boolean;
    getWidth(): number;
    getHeight(): number;
    transcodeImage(into: Uint8Array, ...indicesAndFormat: number[]): number;
  };
}

/** The largest level of a file's first image. */
interface TopLevel {
  readonly file: OpenFile;
  readonly width: number;
  readonly height: number;
  transcode(into: Uint8Array): number;
}

/** Whether an image is Basis Universal, bare or in a KTX2 container. */
export function isBasis({ bytes }: NamedBytes): boolean {
  const signature = latin1Of(bytes, KTX2_SIGNATURE.length);
  return signature === KTX2_SIGNATURE || signature.startsWith(BASIS_SIGNATURE);
}

export async function transcodeBasis(
  { path, bytes }: NamedBytes,
  files: MeshFiles,
): Promise<Texture> {
  if (!files.basisTranscoder)
    throw new InputError(
      `${path} is Basis-compressed, which cannot be read here. Use PNG or JPEG.`,
    );
  const transcoder = (await files.basisTranscoder()) as Transcoder;
  transcoder.initializeBasis();
  let level: TopLevel | undefined;
  try {
    const bare = latin1Of(bytes, BASIS_SIGNATURE.length) === BASIS_SIGNATURE;
    level = bare ? openBasis(transcoder, bytes) : openKtx2(transcoder, bytes);
    const { width, height, file } = level;
    if (width * height > LIMITS.imagePixels) throw tooManyPixels(path);
    const rgba = new Uint8Array(4 * width * height);
    if (rgba.length === 0 || !file.startTranscoding() || !level.transcode(rgba))
      throw new Error('not valid ETC1S or UASTC');
    const flipped = bare && (bytes[Y_FLIPPED.byte] & Y_FLIPPED.bit) !== 0;
    return textureFromRgba(width, height, flipped ? reverseRows(rgba, 4 * width) : rgba);
  } catch (error) {
    throw error instanceof InputError ? error : damagedImage(path, messageOf(error));
  } finally {
    level?.file.close();
    level?.file.delete();
  }
}

function reverseRows(bytes: Uint8Array, rowBytes: number): Uint8Array {
  const reversed = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at += rowBytes)
    reversed.set(bytes.subarray(at, at + rowBytes), bytes.length - rowBytes - at);
  return reversed;
}

function openBasis(transcoder: Transcoder, bytes: Uint8Array): TopLevel {
  const file = new transcoder.BasisFile(bytes);
  return {
    file,
    width: file.getImageWidth(0, 0),
    height: file.getImageHeight(0, 0),
    transcode: (into) => file.transcodeImage(into, 0, 0, RGBA32, 0, 0),
  };
}

function openKtx2(transcoder: Transcoder, bytes: Uint8Array): TopLevel {
  const file = new transcoder.KTX2File(bytes);
  return {
    file,
    width: file.isValid() ? file.getWidth() : 0,
    height: file.getHeight(),
    transcode(into): number {
      // The transcoder allocates what the header claims. A true level is smaller than its pixels.
      if (viewOf(bytes).getBigUint64(KTX2_LEVEL_SIZE, true) > 16 * into.length) return 0;
      return file.transcodeImage(into, 0, 0, 0, RGBA32, 0, -1, -1);
    },
  };
}
