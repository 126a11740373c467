import { cellsOf, ROLE, SMALL_PART, type SceneView } from '../../cmp/scene-view.js';
import { quantile, range } from '../../geometry/scalar.js';
import {
  boundsOf,
  diagonalOf,
  distance,
  ORIGIN,
  scale,
  vectorAt,
  X_AXIS,
  Y_AXIS,
  Z_AXIS,
  type Vec3,
} from '../../geometry/vector.js';
import type { NodeTable } from '../../memory/node-table.js';
import { Aligner, nudge } from './aligner.js';
import { PairVoter, type Placement } from './pair-votes.js';
import { pointsOfCells, type Sighting } from './points.js';
import type { Scoring } from './scoring.js';
import { shellOf, type Shell } from './shell.js';
import { tintAgreement } from './tints.js';
import { ViewCheck, type Agreement } from './view-check.js';

/** Each round gives fewer models more anchors, and keeps more of each anchor's proposals. */
const ROUNDS = [
  { models: Infinity, anchors: 4, each: 3 },
  { models: 20, anchors: 8, each: 4 },
  { models: 6, anchors: 16, each: 6 },
];
/** For each of the leading models, how many of its placements are checked in fine detail. */
const FINALISTS = [5, 5, 4, 2, 2, 2, 1, 1];
const FINE_POINTS = 500;
/** A model is not tried if even its likeliest colours agree less than this with what was seen. */
const MIN_COLOR = 0.42;
/** Turns that are tried about each of a model's axes. */
const SPINS = 18;

/** One model at one place. */
export interface Candidate {
  readonly nodes: NodeTable;
  readonly placement: Placement;
  readonly agreement: Agreement;
  readonly score: number;
}

const bestFirst = (a: Candidate, b: Candidate): number => b.score - a.score;

/** Proposes placements from the readings, and keeps those that the whole view bears out. */
export class ViewSearch {
  private readonly readings: Sighting;
  private readonly cells: Sighting;
  private readonly scoring: Scoring;
  private readonly center: Vec3;
  /** Metres across the part that is surely the object, without its farthest readings. */
  private readonly extent: number;
  private readonly check: ViewCheck;
  private readonly voter: PairVoter;
  private readonly aligner: Aligner = new Aligner();

  constructor(view: SceneView, readings: Sighting, scoring: Scoring) {
    const places = range(readings.certain).map((at) => vectorAt(readings.locations, 3 * at));
    const middle = (axis: number): number =>
      quantile(
        places.map((place) => place[axis]),
        0.5,
      );
    this.readings = readings;
    this.scoring = scoring;
    this.center = [middle(0), middle(1), middle(2)];
    this.extent =
      2 *
      quantile(
        places.map((place) => distance(place, this.center)),
        0.5,
      );
    this.cells = sampleCells(view, this.center, this.extent + 0.08);
    this.check = new ViewCheck(view, -this.center[2]);
    this.voter = new PairVoter(readings);
  }

  /** The best placement of each of the likeliest models, best first. */
  search(models: readonly NodeTable[]): Candidate[] {
    let field = models
      .filter((nodes) => diagonalOf(boundsOf(nodes.locations)) > this.extent)
      .filter((nodes) => this.bestColor(shellOf(nodes, 'coarse')) > MIN_COLOR)
      .map((nodes) => ({ nodes, found: [] as Candidate[] }));
    const anchors = this.anchors();
    for (const round of ROUNDS) {
      const own = anchors.splice(0, round.anchors);
      for (const each of field.slice(0, round.models))
        each.found = this.distinct([...each.found, ...this.propose(each.nodes, own, round.each)]);
      field = field
        .filter(({ found }) => found.length > 0)
        .sort((a, b) => bestFirst(a.found[0], b.found[0]));
    }
    return field
      .slice(0, FINALISTS.length)
      .map(({ found }, rank) => {
        const spun =
          FINALISTS[rank] > 1 ? this.distinct([...found, ...this.spin(found[0])]) : found;
        return spun
          .slice(0, FINALISTS[rank])
          .map((each) => this.polish(each))
          .sort(bestFirst)[0];
      })
      .sort(bestFirst);
  }

  private bestColor({ count, tints }: Shell): number {
    const { readings } = this;
    let sum = 0;
    for (let reading = 0; reading < readings.certain; reading++) {
      let most = 0;
      for (let point = 0; point < count && most < 0.9; point++)
        most = Math.max(most, tintAgreement(readings.tints, reading, tints, point, 0));
      sum += most;
    }
    return sum / readings.certain;
  }

  /** The first readings are on the outline, where normals are worst, so these count from the last. */
  private anchors(): number[] {
    const { certain, count, locations } = this.readings;
    const own = range(certain).reverse();
    if (this.check.objectCells >= SMALL_PART) return own;
    const away = (reading: number): number =>
      distance(vectorAt(locations, 3 * reading), this.center);
    const near = range(count)
      .slice(certain)
      .sort((a, b) => away(a) - away(b));
    return own.flatMap((reading, at) => [reading, ...near.slice(at, at + 1)]);
  }

  /** A can or a box fits by shape in many ways, and only its markings tell which is true. */
  private spin({ nodes, placement }: Candidate): Candidate[] {
    const shell = shellOf(nodes, 'coarse');
    return [X_AXIS, Y_AXIS, Z_AXIS].flatMap((axis) =>
      range(SPINS - 1).map((turn) => {
        const turned = placement.slice();
        nudge(turned, scale(axis, (2 * Math.PI * (turn + 1)) / SPINS), shell.center, ORIGIN);
        return this.settle(nodes, shell, turned);
      }),
    );
  }

  private propose(nodes: NodeTable, anchors: readonly number[], each: number): Candidate[] {
    const shell = shellOf(nodes, 'coarse');
    return this.voter
      .propose(shell, anchors, each)
      .map((placement) => this.settle(nodes, shell, placement));
  }

  private settle(nodes: NodeTable, shell: Shell, placement: Placement): Candidate {
    const tolerance = this.check.tolerance(shell);
    for (const slack of [5, 3, 2])
      this.aligner.step(shell, placement, this.readings, slack * tolerance);
    const agreement = this.check.check(shell, placement, this.readings);
    // A rough placement of the right model sticks out of the outline too.
    const { refuted, plainly, astray } = agreement;
    const hopeful = {
      ...agreement,
      refuted: refuted / 3,
      plainly: plainly / 3,
      astray: astray / 3,
    };
    return { nodes, placement, agreement, score: this.scoring(hopeful) };
  }

  private polish({ nodes, placement }: Candidate): Candidate {
    const { cells, aligner, check } = this;
    const coarse = shellOf(nodes, 'coarse');
    const fine = shellOf(nodes, 'fine');
    for (const slack of [3, 3, 2])
      aligner.step(coarse, placement, this.readings, slack * check.tolerance(coarse), check);
    for (const slack of [3, 3, 2, 2, 2])
      aligner.step(fine, placement, cells, slack * check.tolerance(fine), check);
    const agreement = check.check(fine, placement, cells);
    return { nodes, placement, agreement, score: this.scoring(agreement) };
  }

  /** The best few of one model's candidates that differ from each other. */
  private distinct(candidates: Candidate[]): Candidate[] {
    const kept: Candidate[] = [];
    for (const candidate of candidates.sort(bestFirst)) {
      const { spacing } = shellOf(candidate.nodes, 'coarse');
      if (
        !kept.some(({ placement }) => alike(placement, candidate.placement, this.center, spacing))
      )
        kept.push(candidate);
      if (kept.length === FINALISTS[0]) break;
    }
    return kept;
  }
}

/** Whether two placements differ by less than 15°, and put a body-frame point within `metres`. */
function alike(a: Placement, b: Placement, point: Vec3, metres: number): boolean {
  let trace = 0, square = 0; // prettier-ignore
  for (let row = 0; row < 3; row++) {
    let gap = a[9 + row] - b[9 + row];
    for (let column = 0, at = 3 * row; column < 3; column++, at++) {
      trace += a[at] * b[at];
      gap += (a[at] - b[at]) * point[column];
    }
    square += gap * gap;
  }
  return trace > 2.93 && square < metres * metres;
}

/** An even sample of the object's cells, and of those near that may be its too. */
function sampleCells(view: SceneView, center: Vec3, reach: number): Sighting {
  const evenly = (cells: readonly number[]): number[] => {
    const count = Math.min(cells.length, FINE_POINTS);
    return range(count).map(
      (k) => cells[Math.floor(((k + ((k * 0.618) % 1)) * cells.length) / count)],
    );
  };
  const own = evenly(cellsOf(view, ROLE.object));
  const near = cellsOf(view, ROLE.maybe).filter(
    (cell) => distance(vectorAt(view.locations, 3 * cell), center) < reach,
  );
  return { ...pointsOfCells(view, [...own, ...evenly(near)]), certain: own.length };
}
