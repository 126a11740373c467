import { InputError } from '../../input/input-error.js';
import type { Texture } from '../texture.js';
import { isBasis, transcodeBasis } from './basis.js';
import { LIMITS, type MeshFiles, type NamedBytes } from './mesh-files.js';

export type TextureDecoder = (image: NamedBytes) => Promise<Texture>;

/** Decodes each image of one mesh once, however many materials use it. */
export function textureDecoder(meshPath: string, files: MeshFiles): TextureDecoder {
  const decoded = new Map<string, Texture>();
  let pixels = 0;
  return async (file) => {
    const known = decoded.get(file.path);
    if (known) return known;
    const image = await (isBasis(file) ? transcodeBasis(file, files) : files.decodeImage(file));
    pixels += image.width * image.height;
    if (pixels > LIMITS.meshPixels) {
      throw new InputError(
        `${meshPath}: its textures hold more than ${LIMITS.meshPixels} pixels. Scale them down.`,
      );
    }
    decoded.set(file.path, image);
    return image;
  };
}
