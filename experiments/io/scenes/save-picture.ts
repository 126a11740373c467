import type { Texture } from '../../../frameworks/simulator/texture.js';
import { checkWritable, writeWhole } from '../files/write-file.js';

const RGB = 2;

/** Writes a picture's colours as a PNG file. */
export async function savePicture(path: string, { width, height, rgb }: Texture): Promise<void> {
  checkWritable(path);
  const { PNG } = await import('pngjs');
  const image = Object.assign(new PNG(), { width, height, data: Buffer.from(rgb) });
  writeWhole(
    path,
    PNG.sync.write(image, {
      colorType: RGB,
      inputColorType: RGB,
      inputHasAlpha: false,
      deflateStrategy: 0,
    }),
  );
}
