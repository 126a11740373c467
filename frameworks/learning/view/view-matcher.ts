import type { EmptyStretch } from '../../cmp/goal-state.js';
import { cellAt, cellsOf, ROLE, type SceneView } from '../../cmp/scene-view.js';
import type { State } from '../../cmp/state.js';
import { UNDECIDED, type Recognition, type Verdict } from '../../cmp/verdict.js';
import { invert } from '../../geometry/pose.js';
import type { LearnedObject } from '../../memory/graph-memory.js';
import type { NodeTable } from '../../memory/node-table.js';
import type { Matcher } from '../matcher.js';
import { aspectsOf } from './aspects.js';
import { sampledModel } from './sampled-model.js';
import { recognitionScore, SCORE_PER_NAT, type Scoring } from './scoring.js';
import { ViewReadings } from './view-readings.js';
import { ViewSearch, type Candidate } from './view-search.js';

export interface ViewMatcherOptions {
  /** How many it takes before it decides. */
  readonly readings: number;
  /** The score below which the object is unknown. */
  readonly leastScore: number;
  readonly scoring?: Scoring;
}

/** Less of an object than this fits nearly any model: a normal is fitted to 25 cells. */
const MIN_CELLS = 25;
const MIN_READINGS = 6;

/** Builds now what matching would build on first use. */
export function prepareForViews(objects: readonly LearnedObject[]): void {
  for (const nodes of objects.flatMap(aspectsOf)) {
    sampledModel(nodes, 'coarse');
    sampledModel(nodes, 'fine');
  }
}

/**
 * Matches from one viewpoint, where the far side of an object is never sensed and its outline has
 * to stand in. It gathers readings, proposes poses from them, and checks those against the view.
 * A step that brings another view starts afresh on that.
 */
export class ViewMatcher implements Matcher {
  private readonly names: Map<NodeTable, string>;
  private readonly options: ViewMatcherOptions;
  private view: SceneView | undefined;
  private states: State[] = [];
  private candidates: Candidate[] = [];
  private current: Verdict = UNDECIDED;

  constructor(objects: readonly LearnedObject[], options: ViewMatcherOptions) {
    this.names = new Map(
      objects.flatMap((object) => aspectsOf(object).map((nodes) => [nodes, object.name])),
    );
    this.options = options;
  }

  observe(states: readonly State[], _?: EmptyStretch, view?: SceneView): boolean {
    const state = states.at(0);
    if (!view || !state || state.confidence === 0) return false;
    if (view !== this.view) {
      this.view = view;
      this.states = [];
      this.candidates = [];
      this.current = UNDECIDED;
    }
    if (this.current.terminalState || this.states.push(state) < this.options.readings) return true;
    this.candidates = this.search(view);
    this.current = this.decide();
    return true;
  }

  verdict(): Verdict {
    return this.current;
  }

  nextTarget(): undefined {
    return undefined;
  }

  hypotheses(): Recognition[] {
    return this.candidates.map(({ nodes, pose, score }) => ({
      object: this.names.get(nodes) ?? '',
      objectToBody: invert(pose.bodyToModel(0)),
      evidence: score,
    }));
  }

  private search(view: SceneView): Candidate[] {
    const onObject = ({ location }: State): boolean =>
      view.roles[cellAt(view, ...location)] === ROLE.object;
    const own = this.states.filter(onObject);
    if (own.length < MIN_READINGS || cellsOf(view, ROLE.object).length < MIN_CELLS) return [];
    const beside = this.states.filter((state) => !onObject(state));
    const readings = ViewReadings.ofStates(own, beside);
    const { scoring = recognitionScore } = this.options;
    return new ViewSearch(view, readings, scoring).search([...this.names.keys()]);
  }

  private decide(): Verdict {
    const { leastScore } = this.options;
    const ranked = this.hypotheses().filter(
      ({ object }, at, all) => all.findIndex((each) => each.object === object) === at,
    );
    const possibleMatches = ranked.filter(({ evidence }) => evidence >= leastScore);
    const mostLikely = ranked.at(0) ?? null;
    // Being unknown competes like one more object, whose score is the least.
    const odds = [...ranked.map(({ evidence }) => evidence), leastScore].reduce(
      (sum, score) => sum + Math.exp((score - (mostLikely?.evidence ?? 0)) / SCORE_PER_NAT),
      0,
    );
    const known = possibleMatches.length > 0;
    return {
      terminalState: known ? 'match' : 'no_match',
      mostLikely,
      possibleMatches,
      symmetric: false,
      confidence: known ? 1 / odds : 0,
    };
  }
}
