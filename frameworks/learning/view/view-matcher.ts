import type { EmptyStretch } from '../../cmp/goal-state.js';
import { cellAt, ROLE, type SceneView } from '../../cmp/scene-view.js';
import type { State } from '../../cmp/state.js';
import { UNDECIDED, type Recognition, type Verdict } from '../../cmp/verdict.js';
import { invert } from '../../geometry/pose.js';
import { fromMatrix } from '../../geometry/rotation.js';
import { vectorAt } from '../../geometry/vector.js';
import type { LearnedObject } from '../../memory/graph-memory.js';
import type { NodeTable } from '../../memory/node-table.js';
import type { Matcher } from '../matcher.js';
import { aspectsOf } from './aspects.js';
import { pairTableOf } from './pair-votes.js';
import { pointsOfStates } from './points.js';
import { recognitionScore, type Scoring } from './scoring.js';
import { shellOf } from './shell.js';
import { ViewSearch, type Candidate } from './view-search.js';

export interface ViewMatcherOptions {
  /** How many it takes before it decides. */
  readonly readings: number;
  /** The score below which the object is unknown. */
  readonly leastScore: number;
  readonly scoring?: Scoring;
}

const MIN_READINGS = 6;
/** A wrong model explains a guessed part more easily than a whole object, so it must score more. */
const GUESSED_OUTLINE_MARGIN = 0.12;

/** A lead of this much in score is odds of e to 1. */
const SCORE_PER_NAT = 0.07;

/** Builds now what matching would build on first use. */
export function prepareForViews(objects: readonly LearnedObject[]): void {
  for (const nodes of objects.flatMap(aspectsOf)) {
    pairTableOf(shellOf(nodes, 'coarse'));
    shellOf(nodes, 'fine');
  }
}

/**
 * Matches from one viewpoint, where the far side of an object is never sensed and its outline has
 * to stand in. It gathers readings, proposes poses from them, and checks those against the view.
 */
export class ViewMatcher implements Matcher {
  private readonly names: Map<NodeTable, string>;
  private readonly options: ViewMatcherOptions;
  private readonly own: State[] = [];
  private readonly near: State[] = [];
  private candidates: Candidate[] = [];
  private current: Verdict = UNDECIDED;

  constructor(objects: readonly LearnedObject[], options: ViewMatcherOptions) {
    this.names = new Map(
      objects.flatMap((object) => aspectsOf(object).map((nodes) => [nodes, object.name])),
    );
    this.options = options;
  }

  observe(states: readonly State[], _?: EmptyStretch, view?: SceneView): boolean {
    const { readings } = this.options;
    if (!view) return false;
    const state = states.at(0);
    if (!state || this.current.terminalState) return state !== undefined;
    (view.roles[cellAt(view, ...state.location)] === ROLE.object ? this.own : this.near).push(
      state,
    );
    if (this.own.length + this.near.length >= readings) this.decide(view);
    return true;
  }

  verdict(): Verdict {
    return this.current;
  }

  nextTarget(): undefined {
    return undefined;
  }

  hypotheses(): Recognition[] {
    return this.candidates.map(({ nodes, placement, score }) => ({
      object: this.names.get(nodes) ?? '',
      objectToBody: invert({ rotation: fromMatrix(placement), position: vectorAt(placement, 9) }),
      evidence: score,
    }));
  }

  private decide(view: SceneView): void {
    const { own, near } = this;
    const { scoring = recognitionScore } = this.options;
    const guessed = !view.outlined && scoring === recognitionScore;
    const leastScore = this.options.leastScore + (guessed ? GUESSED_OUTLINE_MARGIN : 0);
    if (own.length >= MIN_READINGS) {
      const readings = { ...pointsOfStates([...own, ...near]), certain: own.length };
      this.candidates = new ViewSearch(view, readings, scoring).search([...this.names.keys()]);
    }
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
    this.current = {
      terminalState: known ? 'match' : 'no_match',
      mostLikely,
      possibleMatches,
      symmetric: false,
      confidence: known ? 1 / odds : 0,
    };
  }
}
