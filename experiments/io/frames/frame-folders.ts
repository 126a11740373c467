import { basename, join, resolve } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import { namesIn } from '../files/look-up.js';
import type { FrameFiles } from './read-frame.js';

const FILE_NAMES = {
  rgb: /^rgb_(\d+)\.(png|jpe?g)$/i,
  depth: /^depth_(\d+)\.(data|png|npy|raw|bin)$/i,
  mask: /^mask_(\d+)\.(png|npy)$/i,
};

export interface NumberedFrame extends FrameFiles<string> {
  readonly number: number;
  readonly mask?: string;
}

/** The frames of one object. */
export interface FrameFolder {
  readonly name: string;
  readonly path: string;
  readonly frames: readonly NumberedFrame[];
}

/** The paths of one kind of file, by their frame's number. */
export function numberedFiles(folder: string, kind: keyof typeof FILE_NAMES): Map<number, string> {
  return new Map(
    numberedIn(folder).flatMap((name) => {
      const match = FILE_NAMES[kind].exec(name);
      return match ? [[Number(match[1]), join(folder, name)] as const] : [];
    }),
  );
}

/** A folder of frames, or those directly in a folder. None for any other path. */
export function findFrameFolders(path: string): FrameFolder[] {
  const hasFrames = (folder: string): boolean => numberedFiles(folder, 'rgb').size > 0;
  const folders = hasFrames(path)
    ? [path]
    : numberedIn(path)
        .map((name) => join(path, name))
        .filter(hasFrames);
  return folders.map((folder) => ({
    // Monty's scene folders are numbered, as in 0_numenta_mug.
    name: basename(resolve(folder))
      .normalize()
      .replace(/^\d+_(?=.)/, ''),
    path: folder,
    frames: framesIn(folder),
  }));
}

function framesIn(folder: string): NumberedFrame[] {
  const [depths, masks] = [numberedFiles(folder, 'depth'), numberedFiles(folder, 'mask')];
  return [...numberedFiles(folder, 'rgb')]
    .sort(([a], [b]) => a - b)
    .map(([number, rgb]) => {
      const depth = depths.get(number);
      if (depth !== undefined) return { number, rgb, depth, mask: masks.get(number) };
      throw new InputError(
        `${rgb} has no depth_${number}.data, .png or .npy beside it. Add one, or remove the image.`,
      );
    });
}

/** In natural order, so that 2 is before 10. */
function numberedIn(folder: string): string[] {
  return namesIn(folder).sort((a, b) => parseInt(a) - parseInt(b) || (a < b ? -1 : 1));
}
