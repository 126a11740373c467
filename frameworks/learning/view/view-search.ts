import { cellsOf, depthError, ROLE, SMALL_PART, type SceneView } from '../../cmp/scene-view.js';
import { quantile, range, toRadians } from '../../geometry/scalar.js';
import { boundsOf, diagonalOf, distance, type Vec3 } from '../../geometry/vector.js';
import type { NodeTable } from '../../memory/node-table.js';
import { Hypotheses } from '../../registration/hypotheses.js';
import { ObjectRanking } from '../../registration/object-ranking.js';
import { PoseRefiner } from '../../registration/pose-refiner.js';
import { PoseSearch, type Focus } from '../../registration/pose-search.js';
import { SeenSpace } from '../../registration/seen-space.js';
import type { SurfaceIndex } from '../../registration/surface-index.js';
import { spins } from '../../registration/spins.js';
import { ModelCheck } from './model-agreement.js';
import { ReadingCheck } from './reading-agreement.js';
import { CAMERA_ERRORS, sampledModel } from './sampled-model.js';
import type { Agreement, Scoring } from './scoring.js';
import { ViewReadings } from './view-readings.js';

/** The first round takes the better half of the ranking, or at least this many models. */
const MIN_FIELD = 32;
/** Each round gives fewer models more pairs of readings, and keeps more of each pair's poses. */
const ROUNDS = [
  { models: Infinity, pairs: 3, poses: 3 },
  { models: 10, pairs: 6, poses: 4 },
  { models: 4, pairs: 10, poses: 6 },
];
/** In nats. A dozen readings of a real frame may all favour a wrong model, so few poses are dropped. */
const EXHAUSTIVE = { proposalsPerObject: Infinity, margin: 30 };
/** For each of the leading models, how many of its poses are checked in fine detail. */
const FINALISTS = [5, 5, 4, 2, 1, 1, 1, 1];
/** An answer and its alternatives. */
const MIN_RESULTS = 5;
const FINE_READINGS = 500;
/** Metres past the object's known part within which cells may be more of it. */
const SURROUNDINGS = 0.08;
/** Turns that are tried about each of a model's axes. */
const SPINS = 18;
const SAME_ROTATION = Math.cos(toRadians(15));
/** A rough pose of the right model sticks out of the outline too, so that counts for this much. */
const ROUGH_OUTLINE = 1 / 3;

/** One model at one place, which is hypothesis 0 of `pose`. */
export interface Candidate {
  readonly nodes: NodeTable;
  readonly pose: Hypotheses;
  readonly score: number;
}

type Round = (typeof ROUNDS)[number];

const bestFirst = (a: Candidate, b: Candidate): number => b.score - a.score;

/** Proposes poses from the readings, and keeps those that the whole view bears out. */
export class ViewSearch {
  private readonly readings: ViewReadings;
  private readonly cells: ViewReadings;
  private readonly scoring: Scoring;
  private readonly center: Vec3;
  /** Metres across the part that is surely the object, without its farthest readings. */
  private readonly extent: number;
  private readonly space: SeenSpace;
  private readonly refiner: PoseRefiner = new PoseRefiner();
  private readonly checks: { coarse: ReadingCheck; fine: ReadingCheck; model: ModelCheck };

  constructor(view: SceneView, readings: ViewReadings, scoring: Scoring) {
    const places = range(readings.own).map((reading) => readings.location(reading));
    const median = (of: (place: Vec3) => number): number => quantile(places.map(of), 0.5);
    this.readings = readings;
    this.scoring = scoring;
    this.center = [median(([x]) => x), median(([, y]) => y), median(([, , z]) => z)];
    this.extent = 2 * median((place) => distance(place, this.center));
    this.cells = ViewReadings.ofCells(view, FINE_READINGS, this.center, this.extent + SURROUNDINGS);
    const extra = Math.max(0, depthError(-this.center[2]) ** 2 - CAMERA_ERRORS.location ** 2);
    readings.extraVariance = this.cells.extraVariance = extra;
    this.space = new SeenSpace(view);
    this.checks = {
      coarse: new ReadingCheck(readings),
      fine: new ReadingCheck(this.cells),
      model: new ModelCheck(this.space, extra),
    };
  }

  /** The best pose of each of the likeliest models, best first. */
  search(known: readonly NodeTable[]): Candidate[] {
    const models = known.filter(({ locations }) => diagonalOf(boundsOf(locations)) > this.extent);
    const indexes = models.map((nodes) => sampledModel(nodes, 'coarse'));
    const found = models.map((): Candidate[] => []);
    const poseSearch = new PoseSearch(this.readings, this.focus());
    const ranking = new ObjectRanking(indexes, this.readings.onObject());
    const ranked = ranking.leaders(Math.max(MIN_FIELD, Math.ceil(known.length / 2)), Infinity);
    const play = (among: readonly number[], { pairs, poses }: Round): number[] => {
      const thoroughness = { ...EXHAUSTIVE, posesPerObject: poses };
      for (let pair = 0; pair < pairs; pair++) {
        const rough = poseSearch.search(indexes, among, [], thoroughness);
        for (let k = 0; k < rough.count; k++)
          found[rough.objects[k]].push(this.settle(models[rough.objects[k]], rough, k));
      }
      for (const model of among) found[model] = this.distinct(found[model]);
      return ranked
        .filter((model) => found[model].length > 0)
        .sort((a, b) => bestFirst(found[a][0], found[b][0]));
    };
    let field = ranked;
    for (const round of ROUNDS) field = play(field.slice(0, round.models), round);
    // A clear leader can shut all others out. Alone, each gets a score to stand beside the leader's.
    for (const model of ranked.slice(0, MIN_RESULTS))
      if (field.length < MIN_RESULTS && found[model].length === 0) field = play([model], ROUNDS[0]);
    return field
      .slice(0, FINALISTS.length)
      .map((model, rank) => this.best(found[model], indexes[model], FINALISTS[rank]))
      .sort(bestFirst);
  }

  /** A small part fits too many places, so every other search draws on what adjoins it too. */
  private focus(): () => Focus {
    const { own, count } = this.readings;
    const small = cellsOf(this.space.view, ROLE.object).length < SMALL_PART;
    let searches = 0;
    return () => ({ trusted: small && searches++ % 2 === 1 ? range(count).reverse() : range(own) });
  }

  /** A can or a box fits by shape in many ways, and only its markings tell which is true. */
  private best(found: readonly Candidate[], index: SurfaceIndex, count: number): Candidate {
    const [{ nodes, pose }] = found;
    const turned = spins(pose, index, count > 1 ? SPINS : 1);
    const spun = range(turned.count).map((k) => this.settle(nodes, turned, k));
    const finalists = this.distinct([...found, ...spun]).slice(0, count);
    return finalists.map((each) => this.polish(each)).sort(bestFirst)[0];
  }

  private settle(nodes: NodeTable, rough: Hypotheses, hypothesis: number): Candidate {
    const index = sampledModel(nodes, 'coarse');
    const pose = new Hypotheses(1);
    pose.append(rough, hypothesis);
    this.refiner.refine(index, pose, 0, this.readings, 3);
    const agreement = this.check(this.checks.coarse, index, pose);
    const score = this.scoring({ ...agreement, refuted: ROUGH_OUTLINE * agreement.refuted });
    return { nodes, pose, score };
  }

  private polish({ nodes, pose }: Candidate): Candidate {
    const { readings, cells, refiner, space } = this;
    const error = depthError(-this.center[2]);
    const [coarse, fine] = [sampledModel(nodes, 'coarse'), sampledModel(nodes, 'fine')];
    refiner.refine(coarse, pose, 0, readings, 3, space.outline(error, readings.own));
    refiner.refine(fine, pose, 0, cells, 5, space.outline(error, cells.own));
    return { nodes, pose, score: this.scoring(this.check(this.checks.fine, fine, pose)) };
  }

  private check(readings: ReadingCheck, index: SurfaceIndex, pose: Hypotheses): Agreement {
    const { shape, missed, color, pattern, blank } = readings.check(index, pose, 0);
    const { refuted, further } = this.checks.model.check(index, pose, 0, readings.exposure);
    const guessed = Number(!this.space.view.outlined);
    return { shape, missed, color, pattern, blank, refuted, further, guessed };
  }

  /** The best few of one model's candidates that differ from each other. */
  private distinct(candidates: Candidate[]): Candidate[] {
    const kept: Candidate[] = [];
    for (const candidate of candidates.sort(bestFirst)) {
      const { nodes, pose } = candidate;
      const alike = { cosine: SAME_ROTATION, metres: sampledModel(nodes, 'coarse').spacing };
      if (!kept.some((each) => each.pose.samePose(0, pose, 0, this.center, alike)))
        kept.push(candidate);
      if (kept.length === FINALISTS[0]) break;
    }
    return kept;
  }
}
