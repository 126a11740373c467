import { best, range } from '../geometry/scalar.js';
import {
  angleBetween,
  cross,
  distance,
  length,
  normalize,
  subtract,
  type Vec3,
} from '../geometry/vector.js';
import { nodeNear } from './cell-grid.js';
import type { SurfaceIndex } from './surface-index.js';
import { LOCATION, NORMAL } from './surfels.js';
import { Hypotheses } from './hypotheses.js';
import { PairProposer } from './pair-proposer.js';
import { featureCost } from './reading-fit.js';
import type { Readings } from './readings.js';

/** How many readings each proposal is checked against. */
const CHECKS = 12;
const DEFAULT_MARGIN = 14;
/** Nats that a proposal may lose at once. The rest of the way to the bar is spread over the checks. */
const HEAD_START = 14;
const MAX_ROUGH_COST = 10;
/** Radians: how wrong a proposal's normals are expected to be before it is refined. */
const ROUGH_NORMAL_ERROR = 0.25;
const SAME_ROTATION = Math.cos(0.35);

export interface Thoroughness {
  /** How many to keep, and how many to try. */
  readonly posesPerObject: number;
  readonly proposalsPerObject: number;
  /** Nats behind the best proposal of any object at which one is given up. */
  readonly margin?: number;
}

/** Which readings one search draws on. */
export interface Focus {
  /** Those that are most surely on the object. */
  readonly trusted: readonly number[];
  /** The one that every pose must explain, if there is one. */
  readonly anchor?: number;
}

/** Finds each object's few best rough poses, by proposing from two readings and checking others. */
export class PoseSearch {
  private readonly readings: Readings;
  private readonly timesAnchored: Map<number, number> = new Map();
  private readonly focus: () => Focus;

  /** @param focus asked before each search. By default, every reading is on the object. */
  constructor(readings: Readings, focus?: () => Focus) {
    this.readings = readings;
    this.focus = focus ?? ((): Focus => ({ trusted: range(readings.count) }));
  }

  /**
   * @param order the objects' numbers, likeliest first, so that the bar rises early
   * @param puzzling readings that the present hypotheses explain badly, worst first
   */
  search(
    indexes: readonly SurfaceIndex[],
    order: readonly number[],
    puzzling: readonly number[],
    { posesPerObject, proposalsPerObject, margin = DEFAULT_MARGIN }: Thoroughness,
  ): Hypotheses {
    const { readings } = this;
    const shortlist = new Hypotheses(posesPerObject);
    const focus = this.focus();
    const pair = this.choosePair(focus, puzzling.at(0));
    const checks = this.chooseChecks(focus.trusted, pair, puzzling);
    const proposer = new PairProposer(readings, ...pair);
    const { proposal } = proposer;
    const anchor = readings.location(pair[0]);
    const found = new Hypotheses(posesPerObject * order.length);
    let highest = -Infinity;
    for (const object of order) {
      const index = indexes[object];
      let bar = highest - margin;
      shortlist.count = 0;
      proposal.objects[0] = object;
      proposer.propose(
        index,
        () => {
          const evidence = roughEvidence(index, proposal.poses, readings, checks, bar);
          if (evidence <= bar) return;
          proposal.evidence[0] = evidence;
          highest = Math.max(highest, evidence);
          bar = Math.max(highest - margin, shortlistProposal(shortlist, proposal, index, anchor));
        },
        proposalsPerObject,
      );
      for (let k = 0; k < shortlist.count; k++) found.append(shortlist, k);
    }
    const kept = new Hypotheses(found.count);
    for (const k of found.ranking())
      if (found.evidence[k] > highest - margin) kept.append(found, k);
    return kept;
  }

  /** Far apart, and with normals that pin the turn about their line. Used and doubtful readings give way. */
  private choosePair({ trusted, anchor }: Focus, puzzling: number | undefined): [number, number] {
    const { readings, timesAnchored } = this;
    const recent = trusted.slice(-40);
    const wear = (reading: number): number =>
      readings.confidences[reading] * 0.4 ** (timesAnchored.get(reading) ?? 0);
    const worth = ([a, b]: [number, number]): number => {
      const line = subtract(readings.location(b), readings.location(a));
      const [first, second] = [readings.normal(a), readings.normal(b)];
      const grip = length(cross(first, normalize(line))) + length(cross(second, normalize(line)));
      const rarity = 0.6 + Math.sin(angleBetween(first, second));
      return length(line) * grip * rarity * wear(a) * wear(b);
    };
    const firsts =
      anchor !== undefined
        ? [anchor]
        : puzzling !== undefined && wear(puzzling) === 1
          ? [puzzling]
          : recent.slice(-12);
    const pairs = firsts.flatMap((a) => recent.map((b): [number, number] => [a, b]));
    const pair = best(pairs, worth) ?? [0, 0];
    for (const reading of pair) timesAnchored.set(reading, (timesAnchored.get(reading) ?? 0) + 1);
    return pair;
  }

  /** The puzzling readings, then those most unlike any chosen, which refute a pose soonest. */
  private chooseChecks(
    trusted: readonly number[],
    pair: readonly number[],
    puzzling: readonly number[],
  ): Int32Array {
    const { readings } = this;
    const chosen = new Set([...pair, ...puzzling.slice(0, 3)]);
    const span = distance(readings.location(pair[0]), readings.location(pair[1]));
    const gaps = new Float64Array(readings.count).fill(-1);
    for (const reading of trusted) gaps[reading] = Infinity;
    const choose = (reading: number): void => {
      const [location, normal] = [readings.location(reading), readings.normal(reading)];
      chosen.add(reading);
      gaps.forEach((gap, other) => {
        const turn = distance(normal, readings.normal(other));
        gaps[other] = Math.min(
          gap,
          distance(location, readings.location(other)) + 0.4 * span * turn,
        );
      });
      gaps[reading] = -1;
    };
    [...chosen].forEach(choose);
    while (chosen.size < Math.min(CHECKS, trusted.length)) choose(gaps.indexOf(Math.max(...gaps)));
    // The pair fits by construction, so it is checked last, for its features.
    return Int32Array.from([...chosen].slice(new Set(pair).size).concat(pair));
  }
}

/** Shortlists a proposal in place of a worse one. Returns the evidence that the next must pass. */
function shortlistProposal(
  shortlist: Hypotheses,
  proposal: Hypotheses,
  index: SurfaceIndex,
  anchor: Vec3,
): number {
  const { evidence } = shortlist;
  let target = -1;
  const alike = { cosine: SAME_ROTATION, metres: 1.5 * index.seedSpacing };
  for (let k = 0; k < shortlist.count && target < 0; k++)
    if (shortlist.samePose(k, proposal, 0, anchor, alike)) target = k;
  if (target < 0 && shortlist.count < evidence.length) shortlist.append(proposal, 0);
  else {
    if (target < 0) target = lowest(evidence);
    if (evidence[target] < proposal.evidence[0]) shortlist.set(target, proposal, 0);
  }
  return shortlist.count < evidence.length ? -Infinity : evidence[lowest(evidence)];
}

function lowest(values: Float64Array): number {
  let at = 0;
  for (let k = 1; k < values.length; k++) if (values[k] < values[at]) at = k;
  return at;
}

/**
 * Like a reading's evidence, but forgiving of a pose that is a seed's width off. It gives up on one
 * that is not on course to stay above `bar`.
 */
function roughEvidence(
  index: SurfaceIndex,
  m: Float64Array,
  readings: Readings,
  checks: Int32Array,
  bar: number,
): number {
  const { grid, surfels: s, stride } = index;
  const { values: v, confidences } = readings;
  const perSquareMetre =
    0.5 / (index.locationError ** 2 + readings.extraVariance + (0.3 * index.seedSpacing) ** 2);
  let evidence = 0;
  for (let k = 0; k < checks.length; k++) {
    if (evidence <= Math.max(bar, ((bar + HEAD_START) * k) / checks.length - HEAD_START))
      return -Infinity;
    const r = readings.stride * checks[k];
    const x = m[0] * v[r] + m[1] * v[r + 1] + m[2] * v[r + 2] + m[9];
    const y = m[3] * v[r] + m[4] * v[r + 1] + m[5] * v[r + 2] + m[10];
    const z = m[6] * v[r] + m[7] * v[r + 1] + m[8] * v[r + 2] + m[11];
    const nx = m[0] * v[r + 3] + m[1] * v[r + 4] + m[2] * v[r + 5];
    const ny = m[3] * v[r + 3] + m[4] * v[r + 4] + m[5] * v[r + 5];
    const nz = m[6] * v[r + 3] + m[7] * v[r + 4] + m[8] * v[r + 5];
    const at = nodeNear(grid, x, y, z, nx, ny, nz) * stride;
    if (at < 0) {
      evidence -= confidences[checks[k]] * MAX_ROUGH_COST;
      continue;
    }
    const square =
      (x - s[at + LOCATION]) ** 2 +
      (y - s[at + LOCATION + 1]) ** 2 +
      (z - s[at + LOCATION + 2]) ** 2;
    const facing = nx * s[at + NORMAL] + ny * s[at + NORMAL + 1] + nz * s[at + NORMAL + 2];
    const shapeCost = square * perSquareMetre + (1 - facing) / ROUGH_NORMAL_ERROR ** 2;
    evidence -=
      confidences[checks[k]] *
      Math.min(MAX_ROUGH_COST, Math.min(shapeCost, 6) + featureCost(s, at, readings, checks[k]));
  }
  return evidence;
}
