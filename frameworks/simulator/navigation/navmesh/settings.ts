import { InputError } from '../../../input/input-error.js';
import { suggest } from '../../../input/suggest.js';
import { camelCase } from '../../../input/text.js';

/** How a navmesh is built. Lengths are metres unless they say otherwise. */
export interface NavMeshSettings {
  readonly cellSize: number;
  readonly cellHeight: number;
  readonly agentHeight: number;
  readonly agentRadius: number;
  readonly agentMaxClimb: number;
  /** Degrees. */
  readonly agentMaxSlope: number;
  /** In cells, along the side of a square. */
  readonly regionMinSize: number;
  readonly regionMergeSize: number;
  readonly edgeMaxLen: number;
  /** In cells. */
  readonly edgeMaxError: number;
  readonly vertsPerPoly: number;
  /** In cells. Below 0.9, heights are taken at the polygons' corners alone. */
  readonly detailSampleDist: number;
  /** In cell heights. */
  readonly detailSampleMaxError: number;
  readonly filterLowHangingObstacles: boolean;
  readonly filterLedgeSpans: boolean;
  readonly filterWalkableLowHeightSpans: boolean;
  /** Whether a scene's static objects are obstacles, besides its stage. */
  readonly includeStaticObjects: boolean;
}

/** Habitat's, in the order of a `.navmesh` file. */
export const DEFAULT_NAVMESH_SETTINGS: NavMeshSettings = {
  cellSize: 0.05,
  cellHeight: 0.2,
  agentHeight: 1.5,
  agentRadius: 0.1,
  agentMaxClimb: 0.2,
  agentMaxSlope: 45,
  regionMinSize: 20,
  regionMergeSize: 20,
  edgeMaxLen: 12,
  edgeMaxError: 1.3,
  vertsPerPoly: 6,
  detailSampleDist: 6,
  detailSampleMaxError: 1,
  filterLowHangingObstacles: true,
  filterLedgeSpans: true,
  filterWalkableLowHeightSpans: true,
  includeStaticObjects: false,
};

export const SETTING_NAMES = Object.keys(DEFAULT_NAVMESH_SETTINGS) as (keyof NavMeshSettings)[];

/** The defaults with some changes, whose keys may be in snake case. */
export function navMeshSettings(changes: object = {}): NavMeshSettings {
  const settings: Record<string, unknown> = { ...DEFAULT_NAVMESH_SETTINGS };
  for (const [key, value] of Object.entries(changes)) {
    const name = SETTING_NAMES.find((each) => each === camelCase(key));
    if (!name) {
      const mend = suggest(camelCase(key), SETTING_NAMES);
      throw new InputError(`There is no navmesh setting "${key}". ${mend}`);
    }
    if (value === undefined) continue;
    const isSwitch = typeof DEFAULT_NAVMESH_SETTINGS[name] === 'boolean';
    if (isSwitch ? typeof value !== 'boolean' : !(Number.isFinite(value) && value >= 0)) {
      const wanted = isSwitch ? 'true or false' : 'a number of 0 or more';
      throw new InputError(`The navmesh setting ${key} must be ${wanted}.`);
    }
    settings[name] = value;
  }
  return settings as unknown as NavMeshSettings;
}

/** Within 10⁻⁵, since a file holds them in single precision. */
export function sameNavMeshSettings(a: NavMeshSettings, b: NavMeshSettings): boolean {
  return SETTING_NAMES.every((name) => Math.abs(Number(a[name]) - Number(b[name])) < 1e-5);
}
