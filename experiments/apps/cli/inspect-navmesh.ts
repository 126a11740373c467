import { printable } from '../../../frameworks/input/text.js';
import { SETTING_NAMES } from '../../../frameworks/simulator/navigation/navmesh/settings.js';
import { formatPoint } from '../../../frameworks/simulator/navigation/ground-plan.js';
import { table } from '../../../loggers/tables.js';
import type { Flags } from './flags.js';
import { print } from './print.js';
import { loadNavMesh } from '../../io/navigation/navmesh-files.js';

const MAX_AREAS_LISTED = 8;

export async function inspectNavmesh(file: string, flags: Flags): Promise<void> {
  const { formatVersion, navigableArea, islands, bounds, settings } = await loadNavMesh(file);
  const areas = islands.map(({ area }) => area);
  const polygons = islands.reduce((sum, island) => sum + island.polygons.length, 0);
  const largest = areas.toSorted((a, b) => b - a).slice(0, MAX_AREAS_LISTED);
  const listed = largest.map((area) => area.toFixed(2)).join(', ');
  const facts = [
    ['Area', `${navigableArea.toFixed(2)} m²`],
    ['Islands', `${areas.length} (${listed}${areas.length > largest.length ? ', …' : ''} m²)`],
    ['Polygons', String(polygons)],
    ['From', formatPoint(bounds.min)],
    ['To', formatPoint(bounds.max)],
  ];
  const value = {
    format_version: formatVersion,
    area: navigableArea,
    islands: areas.length,
    island_areas: areas,
    polygons,
    ...bounds,
    settings,
  };
  print(
    flags,
    value,
    `${printable(file)}: a navmesh, in format version ${formatVersion}`,
    table(facts),
    formatVersion > 1 ? table(SETTING_NAMES.map((name) => [name, String(settings[name])])) : '',
  );
}
