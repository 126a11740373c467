import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportNavMesh } from 'recast-navigation';
import { generateTiledNavMesh } from 'recast-navigation/generators';
import { expect, test } from 'vitest';
import {
  followEpisode,
  reachablePairs,
} from '../../../../experiments/scenarios/point-nav/follow-episodes.js';
import * as nav from '../../../../experiments/navigation.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { mean, quantile, range } from '../../../../frameworks/geometry/scalar.js';
import { InputError } from '../../../../frameworks/input/input-error.js';
import { between } from '../../../../frameworks/simulator/navigation/ground-plan.js';
import { realData, scratchFolder } from '../../../support/files.js';
import { COURTYARD, navMeshOf } from '../../../frameworks/simulator/navigation/floors.js';

const { PathFinder } = nav;
const courtyard = await navMeshOf(COURTYARD, { agentRadius: 0.3, includeStaticObjects: true });
const bytes = courtyard.save();

test('a saved navmesh loads with its settings and its paths', async () => {
  const path = join(scratchFolder(), 'cour é.navmesh');
  nav.saveNavMesh(path, courtyard);
  const loaded = await nav.loadNavMesh(path);
  expect(loaded.settings).toEqual(courtyard.settings);
  expect(loaded.findPath([1, 0, 4], [9, 0, 4])).toEqual(courtyard.findPath([1, 0, 4], [9, 0, 4]));
  expect(loaded.save()).toEqual(bytes);
});

test('a file that is cut anywhere, or is of another kind, says so', async () => {
  for (let size = 0; size < bytes.length; size += 7) {
    await expect(PathFinder.load(bytes.slice(0, size))).rejects.toThrow('cut short');
  }
  await expect(PathFinder.load(bytes.with(0, 0))).rejects.toThrow('not a navmesh');
  await expect(PathFinder.load(bytes.with(4, 3))).rejects.toThrow('format version 3');
});

test('a damaged file gives an input error or a navmesh that answers', async () => {
  const random = new Random('damage');
  const outcomes = { loaded: 0, refused: 0 };
  for (let trial = 0; trial < 600; trial++) {
    const damaged = bytes.slice();
    for (let hits = random.index(4); hits >= 0; hits--) {
      damaged[random.index(bytes.length)] = random.pick([0, 255, 128, random.index(256)]);
    }
    try {
      const loaded = await PathFinder.load(damaged);
      const [from, to] = [loaded.randomNavigablePoint(random), loaded.randomNavigablePoint(random)];
      loaded.findPath(from, to);
      loaded.tryStep(from, to);
      loaded.distanceToClosestObstacle(from);
      outcomes.loaded++;
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.loaded, outcomes.refused)).toBeGreaterThan(100);
});

test("paths cross the tiles of a navmesh that Recast's own generator wrote", async () => {
  const positions = COURTYARD.flat();
  const config = {
    cs: 0.125,
    ch: 0.0625,
    tileSize: 20,
    walkableRadius: 0,
    minRegionArea: 0,
    maxSimplificationError: 0.5,
  };
  const { navMesh } = generateTiledNavMesh(positions, range(positions.length / 3), config);
  const tiled = await PathFinder.load(exportNavMesh(navMesh));
  expect(tiled.islands).toHaveLength(2);
  // The ledge filter widens the hole by up to a cell.
  const { geodesicDistance } = tiled.findPath([1, 0, 4], [9, 0, 4]);
  expect(geodesicDistance).toBeGreaterThan(4 + 2 * Math.hypot(2, 2));
  expect(geodesicDistance).toBeLessThan(4.25 + 2 * Math.hypot(1.875, 2.125));
  for (const episode of reachablePairs(tiled, 'tiled', 40, 1))
    expect(followEpisode(tiled, episode).row.spl).toBeGreaterThan(0.9);
});

test('settings survive their file, in either spelling and encoding, and all count for equality', () => {
  const path = join(scratchFolder(), 'settings.json');
  nav.saveNavMeshSettings(path, courtyard.settings);
  expect(nav.loadNavMeshSettings(path)).toEqual(courtyard.settings);
  writeFileSync(path, '\ufeff{"region_merge_size": 25}\r\n', 'utf16le');
  expect(nav.sameNavMeshSettings(nav.loadNavMeshSettings(path), nav.navMeshSettings())).toBe(false);
  expect(
    nav.sameNavMeshSettings(nav.navMeshSettings({ cellSize: 0.050001 }), nav.navMeshSettings()),
  ).toBe(true);
  writeFileSync(path, '{"cellSize": ');
  expect(() => nav.loadNavMeshSettings(path)).toThrow(/settings\.json: It is not JSON/);
});

test("Habitat's navmeshes have their areas, and are saved unchanged", async (context) => {
  const folder = realData(context, 'scenes');
  const expected = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
  const names = Object.keys(expected).filter((name) => name.endsWith('.navmesh'));
  expect(names).toHaveLength(3);
  for (const name of names) {
    const { formatVersion, detailArea, agentRadius, tileDataOffset } = expected[name];
    const loaded = await nav.loadNavMesh(join(folder, name));
    expect(loaded).toMatchObject({ formatVersion, settings: { agentRadius } });
    expect(loaded.navigableArea).toBeCloseTo(detailArea, 3);
    const [original, saved] = [readFileSync(join(folder, name)), Buffer.from(loaded.save())];
    expect(saved.subarray(104).equals(original.subarray(tileDataOffset))).toBe(true);
    expect(saved.equals(original)).toBe(formatVersion === 2);
  }
  const settings = nav.loadNavMeshSettings(
    join(folder, 'habitat-configs/test_assets/test_navmeshsettings.json'),
  );
  expect(settings).toMatchObject({ cellSize: 0.0123, vertsPerPoly: 9, filterLedgeSpans: false });
});

test("Habitat's episodes are no longer than it says, keep to the mesh, and are all followed", async (context) => {
  const folder = realData(context, 'scenes/habitat-noncommercial');
  const [ratios, scores] = [[], []];
  for (const scene of ['skokloster-castle', 'van-gogh-room']) {
    const pathFinder = await nav.loadNavMesh(join(folder, `${scene}.navmesh`));
    for (const episode of nav.loadPointNavDataset(join(folder, 'pointnav_val.json.gz'), {
      scene,
    })) {
      const { points, geodesicDistance } = pathFinder.findPath(
        episode.start.position,
        episode.goals,
      );
      const along = points
        .slice(1)
        .flatMap((point, at) => range(50).map((k) => between(points[at], point, k / 50)));
      expect(along.every((point) => pathFinder.isNavigable(point, 1))).toBe(true);
      ratios.push(geodesicDistance / episode.geodesicDistance);
      scores.push(followEpisode(pathFinder, episode).row.spl);
    }
  }
  expect(ratios).toHaveLength(100);
  expect(quantile(ratios, 0.5)).toBeCloseTo(1, 4);
  expect(Math.max(...ratios)).toBeLessThan(1.001);
  expect(Math.min(...scores)).toBeGreaterThan(0.8);
  expect(mean(scores)).toBeGreaterThan(0.95);
});
