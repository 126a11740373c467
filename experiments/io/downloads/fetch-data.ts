import { mkdirSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../../frameworks/input/input-error.js';
import { SILENT, type Progress } from '../../../loggers/progress.js';
import { checkWritable } from '../files/write-file.js';
import { dataFolder, type Fetchable } from './data-folder.js';
import { discard, download, NotOnServer } from './download.js';
import { SOURCES, type Item } from './sources.js';

/** Holds unfinished work. It is hidden, so nothing takes it for data. */
const UNFINISHED = '.downloads';

export interface FetchOptions {
  /** Default: where presets look for the data set. */
  readonly folder?: string;
  /** The address of a mirror. */
  readonly from?: string;
  /** Only these YCB objects. */
  readonly objects?: readonly string[];
  readonly progress?: Progress;
}

export interface FetchReport {
  readonly folder: string;
  /** The names of objects or files. */
  readonly fetched: string[];
  readonly present: string[];
  /** Those that the server lists, but does not have. */
  readonly unavailable: string[];
  readonly credit: string;
}

/** Downloads what a data set's folder lacks. Cut off at any point, it can be run again. */
export async function fetchData(
  dataset: Fetchable,
  options: FetchOptions = {},
): Promise<FetchReport> {
  const { credit, ...source } = SOURCES[dataset];
  const address = folderAddress(options.from ?? source.address);
  const folder = resolve(options.folder ?? dataFolder(dataset));
  const unfinished = join(folder, UNFINISHED);
  checkWritable(join(unfinished, dataset));
  mkdirSync(unfinished, { recursive: true });
  try {
    const get = async (path: string): Promise<Uint8Array> => {
      const part = join(unfinished, 'list.part');
      return download(new URL(path, address), part).finally(() => discard(part));
    };
    const items = await source.list(get, options.objects);
    const present = items.filter((item) => item.isIn(folder));
    const missing = items.filter((item) => !present.includes(item));
    const names = present.map(({ name }) => name);
    const report: FetchReport = { folder, fetched: [], present: names, unavailable: [], credit };
    if (missing.length === 0) return report;
    const task = (options.progress ?? SILENT).start(`Downloading ${dataset}`, missing.length);
    try {
      for (const item of missing) {
        const fetched = await fetchItem(item, address, folder);
        (fetched ? report.fetched : report.unavailable).push(item.name);
        task.advance();
      }
    } finally {
      task.finish();
    }
    if (report.unavailable.length < items.length) return report;
    throw new InputError(`${address.href} has none of the files. Give a mirror with --from.`);
  } finally {
    if (readdirSync(unfinished).length === 0) rmdirSync(unfinished);
  }
}

/** False for an optional item that the server lacks. */
async function fetchItem(item: Item, address: URL, folder: string): Promise<boolean> {
  const [part, scratch] = ['part', 'unpacked'].map((ending) =>
    join(folder, UNFINISHED, `${item.name}.${ending}`),
  );
  let bytes: Uint8Array;
  try {
    bytes = await download(new URL(item.path, address), part);
  } catch (error) {
    if (error instanceof NotOnServer && item.optional) return false;
    throw error;
  }
  try {
    item.install(bytes, folder, scratch);
    return true;
  } finally {
    discard(part);
    rmSync(scratch, { recursive: true, force: true });
  }
}

function folderAddress(text: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text))
    return new URL(text.endsWith('/') ? text : `${text}/`);
  throw new InputError(
    `"${text}" is not a web address. Give --from one that starts with https://.`,
  );
}
