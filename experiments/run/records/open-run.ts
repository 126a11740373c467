import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { configText } from '../../io/files/config-files.js';
import {
  fingerprintCode,
  fingerprintModel,
  fingerprintPlugin,
  fingerprintSources,
} from './fingerprints.js';
import {
  checkDestination,
  claimFolder,
  clearRun,
  holds,
  latestFolder,
  removeUnfinishedFiles,
  RUN_FILES,
  type RunDestination,
} from './run-folder.js';
import { writeWhole } from '../../io/files/write-file.js';
import type { ObjectSource } from '../../io/meshes/object-source.js';
import { episodePlugins } from '../../../configs/assembly/plugins.js';
import { lockFolder } from './lock.js';
import {
  inputDifference,
  readManifest,
  requestDifference,
  writeManifest,
  type Manifest,
  type Request,
} from './manifest.js';

/** Where a run is to go, and the run that is there to be finished, if any. */
export interface Place {
  readonly out: string | undefined;
  readonly overwrite?: boolean;
  readonly earlier?: Manifest;
}

const folderName = ({ config, shard }: Request): string =>
  shard ? `${config.name.slice(0, 40)}-shard-${shard.index}-of-${shard.count}` : config.name;

/** Refuses, before any work, what can be refused without it. */
export function findPlace(request: Request, destination: RunDestination): Place {
  const { resume, overwrite } = destination;
  const out = destination.out ?? (resume ? latestFolder(folderName(request)) : undefined);
  checkDestination({ out, resume, overwrite });
  if (out === undefined || !resume || !holds(out, 'manifest')) return { out, overwrite };
  const earlier = readManifest(out);
  const sameShard = isDeepStrictEqual(earlier.shard, request.shard);
  refuseChange(
    out,
    requestDifference(earlier, request) ?? (sameShard ? undefined : '--shard differs'),
  );
  return { out, earlier };
}

/** Whether the run that is to be finished was begun by another version of the package. */
export const begunByOtherCode = ({ earlier }: Place): boolean =>
  earlier !== undefined && earlier.code !== fingerprintCode();

export function inputsOf(
  { config }: Request,
  sources: readonly ObjectSource[],
  model: Model | undefined,
): Manifest['inputs'] {
  return {
    model: model ? fingerprintModel(model) : '',
    meshes: fingerprintSources(sources),
    plugins: episodePlugins(config)
      .map(({ path }) => fingerprintPlugin(path))
      .join(),
  };
}

/** Does some work in the run's folder, which no other process may write to meanwhile. */
export async function inRunFolder<Result>(
  { out, overwrite, earlier }: Place,
  manifest: Manifest,
  work: (folder: string) => Result | Promise<Result>,
): Promise<Result> {
  const folder = out ?? claimFolder(folderName(manifest));
  if (earlier) refuseChange(folder, inputDifference(earlier, manifest));
  const unlock = lockFolder(folder);
  try {
    removeUnfinishedFiles(folder);
    if (!earlier) {
      // Pretraining has taken its time since the first check.
      checkDestination({ out: folder, overwrite });
      clearRun(folder);
      writeManifest(folder, { ...manifest, code: fingerprintCode() });
    } else if (!holds(folder, 'config')) {
      writeWhole(join(folder, RUN_FILES.config), configText(manifest.config));
    }
    return await work(folder);
  } finally {
    unlock();
  }
}

function refuseChange(folder: string, difference: string | undefined): void {
  if (difference === undefined) return;
  throw new InputError(
    `The run in ${folder} cannot be resumed, since now ${difference}. Repeat its command, or start afresh in another --out.`,
  );
}
