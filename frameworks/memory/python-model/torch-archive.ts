import { unzipSync } from 'fflate';
import { InputError } from '../../input/input-error.js';

/** Far above real use: an object takes about half a megabyte. */
const ARCHIVE_LIMITS = { unpackedBytes: 2 ** 30, pickleBytes: 256 * 2 ** 20 } as const;

/** The zip file that `torch.save` writes. */
export interface TorchArchive {
  readonly pickle: Uint8Array;
  /** The bytes of a tensor storage, by the key that the pickle gives it. */
  storage(key: string): Uint8Array | undefined;
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

/** The pickle of a magic number, with which PyTorch before 1.6 starts a file. */
export function isOldTorchFile(bytes: Uint8Array): boolean {
  return [0x80, 0x02, 0x8a, 0x0a, 0x6c, 0xfc].every((byte, at) => bytes[at] === byte);
}

/** Sizes are checked against the zip's directory before anything is unpacked. */
export function openTorchArchive(bytes: Uint8Array, file: string): TorchArchive {
  let total = 0;
  let entries = 0;
  unzipSync(bytes, {
    filter({ name, size, originalSize }): boolean {
      const unpacked = Math.max(size, originalSize);
      if (isPickle(name) && unpacked > ARCHIVE_LIMITS.pickleBytes)
        throw tooLarge(`${file}'s pickle`, ARCHIVE_LIMITS.pickleBytes);
      total += unpacked;
      if (total > ARCHIVE_LIMITS.unpackedBytes) throw tooLarge(file, ARCHIVE_LIMITS.unpackedBytes);
      // The directory's own count can be wrong, and no entry takes fewer bytes than this.
      if (++entries > bytes.length / 46) throw new RangeError('its zip directory is wrong');
      return false;
    },
  });
  const contents = new Map(Object.entries(unzipSync(bytes)));
  const name = [...contents.keys()].find(isPickle);
  const pickle = contents.get(name ?? '');
  if (!name || !pickle) {
    throw new InputError(
      `${file} is a zip file, but not one saved by PyTorch. Give the model.pt itself.`,
    );
  }
  return { pickle, storage: (key) => contents.get(name.replace(/\.pkl$/, () => `/${key}`)) };
}

const isPickle = (name: string): boolean => /^[^/]*\/data\.pkl$/.test(name);

function tooLarge(what: string, limit: number): InputError {
  return new InputError(
    `${what} unpacks to more than ${limit / 2 ** 20} MB. Save the model with fewer objects, or without its logs.`,
  );
}
