import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import {
  parsePointNavEpisodes,
  type PointNavEpisode,
} from '../../../frameworks/environments/point-nav-episodes.js';
import { blame, InputError } from '../../../frameworks/input/input-error.js';
import { suggest } from '../../../frameworks/input/suggest.js';
import { isFolder } from '../files/look-up.js';
import { readLimited } from '../files/read-file.js';
import { parseJson } from './navmesh-files.js';

/** Of one file, packed or unpacked. */
const MAX_MEGABYTES = 128;
const CONTENT_PATTERN = '{data_path}/content/{scene}.json.gz';
const USUAL_SCENES_FOLDER = /^data\/scene_datasets\//;

export interface PointNavSelection {
  /** Keeps the episodes of one scene, given by its name or by the path of any of its files. */
  readonly scene?: string;
  /** Replaces `data/scene_datasets/` at the start of each scene's path. */
  readonly scenesFolder?: string;
}

/** A scene's mesh, navmesh and configs share this name. */
export function sceneName(path: string): string {
  const file = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  const ending =
    /(\.(basis|scene_instance|stage_config))?\.(gl(b|tf)|obj|ply|stl|navmesh|json(\.gz)?)$/i;
  return file.replace(ending, '').normalize().toLowerCase();
}

/** Reads a PointNav data set, gzipped or not, and the files for each scene that lie beside it. */
export function loadPointNavDataset(
  path: string,
  { scene, scenesFolder }: PointNavSelection = {},
): PointNavEpisode[] {
  const isWanted = (name: string): boolean => scene === undefined || name === sceneName(scene);
  const { episodes, pattern } = readDataset(path);
  const parts = contentFiles(path, pattern);
  const all = episodes.concat(
    ...parts.filter(({ name }) => isWanted(name)).map(({ file }) => readDataset(file).episodes),
  );
  const wanted = all.filter(({ sceneId }) => isWanted(sceneName(sceneId)));
  if (scene !== undefined && wanted.length === 0) {
    const names = new Set([
      ...all.map(({ sceneId }) => sceneName(sceneId)),
      ...parts.map(({ name }) => name),
    ]);
    throw new InputError(
      `${path} has no episodes in the scene "${sceneName(scene)}". ${suggest(sceneName(scene), [...names])}`,
    );
  }
  if (scenesFolder === undefined) return wanted;
  return wanted.map((episode) => {
    const relative = episode.sceneId.replace(USUAL_SCENES_FOLDER, '');
    return relative === episode.sceneId
      ? episode
      : { ...episode, sceneId: join(scenesFolder, relative) };
  });
}

function readDataset(path: string): { episodes: PointNavEpisode[]; pattern: string } {
  const bytes = readLimited(path, 'PointNav data set', MAX_MEGABYTES);
  try {
    const value = parseJson(bytes[0] === 0x1f && bytes[1] === 0x8b ? unpack(bytes) : bytes);
    const episodes = parsePointNavEpisodes(value);
    const { content_scenes_path: pattern } = value as Record<string, unknown>;
    return { episodes, pattern: typeof pattern === 'string' ? pattern : CONTENT_PATTERN };
  } catch (error) {
    return blame(path, error);
  }
}

function unpack(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_MEGABYTES * 2 ** 20 });
  } catch (error) {
    throw new InputError(
      error instanceof RangeError
        ? `It unpacks to over ${MAX_MEGABYTES} MB. Split it by scene, into a folder named content.`
        : 'It cannot be unpacked, so it is damaged or cut short. Copy the file again.',
    );
  }
}

function contentFiles(path: string, pattern: string): { name: string; file: string }[] {
  const at = pattern.indexOf('{scene}');
  const folder = pattern.slice(0, at).split('{data_path}').join(dirname(path));
  const ending = pattern.slice(at + '{scene}'.length).toLowerCase();
  if (at < 0 || !isFolder(folder)) return [];
  return readdirSync(folder)
    .filter((file) => file.toLowerCase().endsWith(ending) && !file.startsWith('.'))
    .sort()
    .map((file) => ({
      name: sceneName(file.slice(0, file.length - ending.length)),
      file: join(folder, file),
    }));
}
