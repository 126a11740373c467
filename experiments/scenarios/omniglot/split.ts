import type { Config } from '../../../configs/schema.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { suggest } from '../../../frameworks/input/suggest.js';
import { existingDataFolder } from '../../io/downloads/data-folder.js';
import { OmniglotData, type Character } from './omniglot-data.js';

export type OmniglotSettings = NonNullable<Config['omniglot']>;

/** What an experiment on handwriting is about. */
export interface Split {
  readonly settings: OmniglotSettings;
  readonly data: OmniglotData;
  readonly characters: readonly Character[];
}

/** @throws InputError if the data lacks what the config asks for */
export function splitOf({ omniglot: settings, objects }: Config): Split {
  if (!settings) throw new RangeError('This config has no "omniglot" section.');
  const data = new OmniglotData(
    objects.paths.length > 0 ? objects.paths : [existingDataFolder('omniglot')],
  );
  const all = [...new Set(data.characters.map(({ alphabet }) => alphabet))];
  const alphabets = settings.alphabets?.map((wanted) => findAlphabet(wanted, all)) ?? all;
  const characters = data.characters.filter(
    ({ alphabet, number }) =>
      alphabets.includes(alphabet) && (settings.characters?.includes(number) ?? true),
  );
  if (characters.length === 0) {
    throw new InputError(
      '"omniglot.characters" has no number that these alphabets have. They count from 1.',
    );
  }
  return { settings, data, characters: chooseNamed(characters, objects.names) };
}

function findAlphabet(wanted: string, all: readonly string[]): string {
  const folded = wanted.normalize().toLowerCase();
  const found =
    all.find((name) => name.toLowerCase() === folded) ??
    (/^\d+$/.test(wanted) ? all.at(Number(wanted)) : undefined);
  if (found !== undefined) return found;
  throw new InputError(
    `"omniglot.alphabets": there is no alphabet "${wanted}". ${suggest(wanted, all)}`,
  );
}

function chooseNamed(characters: Character[], names: readonly string[] | null): Character[] {
  const known = characters.map(({ name }) => name);
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown === undefined) return characters.filter(({ name }) => names?.includes(name) ?? true);
  throw new InputError(`This experiment has no character "${unknown}". ${suggest(unknown, known)}`);
}
