import { join } from 'node:path';
import { mean, quantile } from '../../../frameworks/geometry/scalar.js';
import type { PathFinder } from '../../../frameworks/simulator/navigation/path-finder.js';
import {
  followEpisode,
  reachablePairs,
  type NavigationRow,
} from '../../scenarios/point-nav/follow-episodes.js';
import { loadNavMesh } from '../../io/navigation/navmesh-files.js';
import { loadPointNavDataset, sceneName } from '../../io/navigation/point-nav-files.js';
import { buildNavMesh } from '../../io/navigation/scene-navmesh.js';
import { loadScene } from '../../io/scenes/load-scene.js';
import type { BenchPart, BenchTable } from '../part.js';

const PAIRS = 2000;
const HABITAT = 'habitat-noncommercial';
const POINT_NAV_MESHES = ['skokloster-castle', 'van-gogh-room'].map(
  (name) => `${HABITAT}/${name}.navmesh`,
);
const SCENES = [
  ...POINT_NAV_MESHES,
  `${HABITAT}/replica_cad/navmeshes/apt_0.navmesh`,
  'rooms/living_room.glb',
  'rooms/meeting_room.glb',
];

export const navigation: BenchPart = {
  title: 'Navigation',
  method:
    "The greedy follower takes steps of 0.25 m and turns of 10°, and must stop within 0.2 m of the goal. PointNav is the 100 episodes of Habitat's test scenes, on Habitat's navmeshes. Each other row is 2,000 random reachable pairs for each seed, as `monty navigate <scene> --random 2000` follows them.",
  async measure({ data, seeds, progress }): Promise<BenchTable> {
    const folder = join(data, 'scenes');
    const rows = [await pointNavRow(folder)];
    const task = progress.start('Navigating', SCENES.length);
    for (const scene of SCENES) {
      const pathFinder = await open(join(folder, scene));
      const followed = seeds
        .flatMap((seed) => reachablePairs(pathFinder, scene, PAIRS, seed))
        .map((episode) => followEpisode(pathFinder, episode).row);
      rows.push([sceneName(scene), ...scores(followed), '']);
      task.advance();
    }
    task.finish();
    return { header: ['Episodes', 'Reached', 'SPL', "Geodesic distance against Habitat's"], rows };
  },
};

async function open(path: string): Promise<PathFinder> {
  return path.endsWith('.navmesh') ? loadNavMesh(path) : buildNavMesh(await loadScene(path));
}

function scores(rows: readonly NavigationRow[]): string[] {
  const reached = rows.filter(({ success }) => success).length;
  return [`${reached} of ${rows.length}`, mean(rows.map(({ spl }) => spl)).toFixed(3)];
}

async function pointNavRow(folder: string): Promise<string[]> {
  const dataset = join(folder, HABITAT, 'pointnav_val.json.gz');
  const rows: NavigationRow[] = [];
  const excesses: number[] = [];
  for (const scene of POINT_NAV_MESHES) {
    const pathFinder = await open(join(folder, scene));
    for (const episode of loadPointNavDataset(dataset, { scene })) {
      const { row } = followEpisode(pathFinder, episode);
      rows.push(row);
      excesses.push(
        100 * ((row.geodesic_distance ?? Infinity) / (episode.geodesicDistance ?? NaN) - 1),
      );
    }
  }
  const median = quantile(excesses.map(Math.abs), 0.5);
  const [shortest, longest] = [-Math.min(...excesses), Math.max(...excesses)];
  const distances = `median within ${median.toFixed(4)}%; at most ${longest.toFixed(4)}% longer, and ${shortest.toFixed(1)}% shorter`;
  return ['PointNav', ...scores(rows), distances];
}
