import { InputError } from '../../../frameworks/input/input-error.js';
import { suggest } from '../../../frameworks/input/suggest.js';
import { printable } from '../../../frameworks/input/text.js';
import { terminalProgress } from '../../../loggers/progress.js';
import { FETCHABLE, isFetchable } from '../../io/downloads/data-folder.js';
import { fetchData } from '../../io/downloads/fetch-data.js';
import type { Flags } from './flags.js';
import { print } from './print.js';

export async function data(
  action: string,
  name: string,
  flags: Flags & { readonly from?: string },
): Promise<void> {
  if (action !== 'fetch')
    throw new InputError(`There is no "monty data ${action}". Use "monty data fetch ${name}".`);
  const dataset = name.toLowerCase();
  if (!isFetchable(dataset))
    throw new InputError(`There is no data set "${name}" to fetch. ${suggest(name, FETCHABLE)}`);
  const { from, objects, quiet = false } = flags;
  const progress = terminalProgress(process.stderr, quiet);
  const report = await fetchData(dataset, { folder: flags.data, from, objects, progress });
  const { folder, fetched, present, unavailable, credit } = report;
  const lacking = unavailable.length > 0 ? `, ${unavailable.length} without a scan` : '';
  const tally = `${fetched.length} downloaded, ${present.length} there already${lacking}`;
  print(flags, report, `${printable(folder)} holds ${dataset}: ${tally}.`, credit);
}
