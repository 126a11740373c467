import { homedir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import { namesIn } from '../files/look-up.js';

/** The data sets that `monty data fetch` can download. */
export const FETCHABLE = ['ycb', 'omniglot'] as const;

export type Fetchable = (typeof FETCHABLE)[number];

export function isFetchable(dataset: string): dataset is Fetchable {
  return FETCHABLE.some((name) => name === dataset);
}

/** Where a data set is kept, whether or not it is there: under MONTY_DATA, or the user's own data. */
export function dataFolder(dataset: string): string {
  return join(process.env.MONTY_DATA || userDataFolder(), dataset);
}

/**
 * The folder of a data set that an experiment needs.
 * @param howToGet a sentence for the error, for data that `monty data fetch` does not have
 */
export function existingDataFolder(dataset: string, howToGet: string = 'Put it there.'): string {
  const folder = dataFolder(dataset);
  // A download that has only just begun leaves a hidden folder.
  if (namesIn(folder).some((name) => !name.startsWith('.'))) return folder;
  const mend = isFetchable(dataset) ? `Get it with "monty data fetch ${dataset}".` : howToGet;
  throw new InputError(
    `This experiment needs the "${dataset}" data, and there is none in ${folder}. ${mend} If you have it elsewhere, give its folder with --data, or set MONTY_DATA to the folder above it.`,
  );
}

function userDataFolder(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (process.platform === 'win32')
    return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'monty-ts', 'data');
  if (process.platform === 'darwin')
    return join(homedir(), 'Library', 'Application Support', 'monty-ts');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'monty-ts');
}
