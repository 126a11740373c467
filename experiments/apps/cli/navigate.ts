import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { PointNavEpisode } from '../../../frameworks/environments/point-nav-episodes.js';
import type { PointNavOptions } from '../../../frameworks/environments/point-nav.js';
import { blame, InputError } from '../../../frameworks/input/input-error.js';
import { printable } from '../../../frameworks/input/text.js';
import type { MeshFrame } from '../../../frameworks/simulator/mesh.js';
import { navMeshSettings } from '../../../frameworks/simulator/navigation/navmesh/settings.js';
import type { PathFinder } from '../../../frameworks/simulator/navigation/path-finder.js';
import { steppingActions } from '../../../frameworks/simulator/navigation/walking/walking-agent.js';
import { withoutEnding } from '../../../frameworks/simulator/scenes/schemas.js';
import { terminalProgress, type Progress } from '../../../loggers/progress.js';
import { plural, table } from '../../../loggers/tables.js';
import type { Flags } from './flags.js';
import { print } from './print.js';
import { withSettings } from '../../io/files/config-files.js';
import { checkWritable, toJson, writeWhole } from '../../io/files/write-file.js';
import { savePicture } from '../../io/scenes/save-picture.js';
import {
  followEpisode,
  reachablePairs,
  summarizeNavigation,
  type NavigationSummary,
} from '../../scenarios/point-nav/follow-episodes.js';
import { loadNavMesh, loadNavMeshSettings } from '../../io/navigation/navmesh-files.js';
import { pathPicture } from '../../io/navigation/path-picture.js';
import { loadPointNavDataset } from '../../io/navigation/point-nav-files.js';

const MAX_ROWS = 20;

interface NavigateFlags extends Flags {
  readonly dataset?: string;
  readonly random?: number;
  readonly step?: number;
  readonly turn?: number;
  readonly successDistance?: number;
  readonly maxSteps?: number;
  readonly sliding?: boolean;
  readonly settings?: string;
}

type Outputs = Partial<Record<'picture' | 'results' | 'navmesh', string>>;

const isNavMesh = (file: string): boolean => /\.navmesh$/i.test(file);

export async function navigate(scene: string, flags: NavigateFlags): Promise<void> {
  const progress = terminalProgress(process.stderr, flags.quiet ?? false);
  const outputs = outputsFor(scene, flags);
  const listed =
    flags.dataset === undefined ? undefined : loadPointNavDataset(flags.dataset, { scene });
  const pathFinder = await open(scene, flags, progress);
  const episodes = chosen(
    listed ?? reachablePairs(pathFinder, scene, flags.random ?? 10, flags.seed ?? 42),
    flags,
  );
  const options: PointNavOptions = {
    ...flags,
    actionSpace: steppingActions(flags.step, flags.turn),
  };
  const task = progress.start('Navigating', episodes.length);
  const followed = [];
  try {
    for (const episode of episodes) {
      followed.push(followEpisode(pathFinder, episode, options));
      task.advance();
    }
  } finally {
    task.finish();
  }
  const summary = summarizeNavigation(followed);
  if (outputs.picture) await savePicture(outputs.picture, pathPicture(pathFinder, followed));
  if (outputs.results) writeWhole(outputs.results, toJson(summary));
  if (outputs.navmesh) writeWhole(outputs.navmesh, pathFinder.save());
  const written = outputs.picture ? `Wrote ${printable(Object.values(outputs).join(', '))}.` : '';
  print(flags, summary, ...describe(summary), written);
}

/** Refuses, before any work, what cannot or may not be written. */
function outputsFor(scene: string, { out, overwrite }: NavigateFlags): Outputs {
  if (out === undefined) return {};
  const outputs: Outputs = /\.png$/i.test(out)
    ? { picture: out }
    : { picture: join(out, 'paths.png'), results: join(out, 'navigation.json') };
  if (outputs.results && !isNavMesh(scene))
    outputs.navmesh = join(out, `${withoutEnding(basename(scene))}.navmesh`);
  for (const file of Object.values(outputs)) {
    checkWritable(file);
    if (overwrite || !existsSync(file)) continue;
    throw new InputError(`${file} already exists. Choose another --out, or add --overwrite.`);
  }
  return outputs;
}

/** A scene's own navmesh serves, unless a flag asks for another. */
async function open(scene: string, flags: NavigateFlags, progress: Progress): Promise<PathFinder> {
  const change = (['settings', 'set', 'units', 'up'] as const).find(
    (flag) => flags[flag] !== undefined,
  );
  if (isNavMesh(scene)) {
    if (!change) return loadNavMesh(scene);
    throw new InputError(
      `${scene} is already built, so --${change} cannot change it. Give the scene instead.`,
    );
  }
  const fromFile = flags.settings === undefined ? {} : loadNavMeshSettings(flags.settings);
  const settings = navMeshSettings(withSettings({ ...fromFile }, flags.set ?? []));
  const { units, up } = flags as Partial<MeshFrame>;
  const { loadScene } = await import('../../io/scenes/load-scene.js');
  const { buildNavMesh } = await import('../../io/navigation/scene-navmesh.js');
  const loaded = await loadScene(scene, { units, up, warn: (message) => progress.warn(message) });
  if (loaded.navmesh && !change) return loadNavMesh(loaded.navmesh);
  return buildNavMesh(loaded, settings).catch((error: unknown) => blame(scene, error));
}

function chosen(
  episodes: readonly PointNavEpisode[],
  flags: NavigateFlags,
): readonly PointNavEpisode[] {
  const missing = flags.episodes?.find((number) => number >= episodes.length);
  if (missing !== undefined) {
    throw new InputError(
      `There is no episode ${missing}. Give --episodes from 0 to ${episodes.length - 1}.`,
    );
  }
  return flags.episodes ? [...new Set(flags.episodes)].map((number) => episodes[number]) : episodes;
}

function describe({ episodes, success_percent, spl }: NavigationSummary): string[] {
  const failures = episodes.filter(({ success }) => !success);
  const rows = (episodes.length <= MAX_ROWS ? episodes : failures.slice(0, MAX_ROWS)).map((row) => [
    row.episode_id,
    row.geodesic_distance?.toFixed(2) ?? '–',
    row.path_length.toFixed(2),
    String(row.steps),
    row.failure ?? 'reached',
  ]);
  const header = ['Episode', 'Shortest, m', 'Walked, m', 'Steps', 'Outcome'];
  const reached = `${episodes.length - failures.length} of ${plural(episodes.length, 'goal')}`;
  return [
    rows.length > 0 ? table([header, ...rows], [1, 2, 3]) : '',
    `Reached ${reached} (${success_percent.toFixed(1)}%), with an SPL of ${spl.toFixed(3)}.`,
  ];
}
