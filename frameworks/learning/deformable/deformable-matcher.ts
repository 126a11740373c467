import type { State } from '../../cmp/state.js';
import { UNDECIDED, type Recognition, type Verdict } from '../../cmp/verdict.js';
import { NO_ROTATION } from '../../geometry/rotation.js';
import { best } from '../../geometry/scalar.js';
import { along, distance, dot } from '../../geometry/vector.js';
import type { LearnedObject } from '../../memory/graph-memory.js';
import { listNodes, type NodeTable } from '../../memory/node-table.js';
import type { Matcher } from '../matcher.js';
import { figureOf, type Figure, type LinePoint } from './figure.js';
import { bendingCost } from './fit.js';

/** Metres. A reading this near to an earlier one is of the same place. */
export const LINE_SPACING = 0.0025;

/** Readings that retrace known line, with nothing new between them, after which all has been seen. */
const RETRACED_READINGS = 12;
/** The first ranking waits for this many places, and each later one for twice as many as the last. */
const FIRST_RANKING = 8;
/** Nats lost for each factor of e in cost, and how far behind the leader is still in the running. */
const SHARPNESS = 10;
const MARGIN = 3;
/** The cost that sensing alone explains. */
const MIN_COST = 0.01;

const figures = new WeakMap<NodeTable, Figure>();

/**
 * Matches line drawings in the XY plane, which may be moved, scaled, sheared, a little turned and
 * locally bent. It ranks the objects as readings gather, and names the best once the sensor finds
 * nothing new. It has no way to tell that a drawing is none of them.
 */
export class DeformableMatcher implements Matcher {
  private readonly models: readonly { readonly name: string; readonly figure: Figure }[];
  private readonly places: LinePoint[] = [];
  private retraced: number = 0;
  private rankAt: number = FIRST_RANKING;
  private ranking: readonly Recognition[] = [];
  private current: Verdict;

  constructor(objects: readonly LearnedObject[]) {
    this.models = objects.map(({ name, channels }) => {
      const [nodes] = channels.values();
      const figure = figures.get(nodes) ?? figureOf(listNodes(nodes));
      figures.set(nodes, figure);
      return { name, figure };
    });
    this.current = { ...UNDECIDED, terminalState: objects.length === 0 ? 'no_match' : null };
  }

  observe(states: readonly State[]): boolean {
    if (states.length === 0) return false;
    const { location, poseVectors } = states[0];
    const direction = poseVectors[1];
    const nearest = best(this.places, (place) => -distance(place.location, location));
    if (!nearest || distance(nearest.location, location) > LINE_SPACING) {
      this.retraced = 0;
      this.places.push({ location, direction });
      if (this.places.length >= this.rankAt) this.rank(false);
      return true;
    }
    // A pen often doubles back along its own line, which is no sign that the drawing is over.
    const onward = dot(nearest.direction, direction) > 0;
    if (onward && ++this.retraced === RETRACED_READINGS) this.rank(true);
    return true;
  }

  verdict(): Verdict {
    return this.current;
  }

  nextTarget(): undefined {
    return undefined;
  }

  evidenceByObject(): Map<string, number> {
    return new Map(this.ranking.map(({ object, evidence }) => [object, evidence]));
  }

  /** Bending each way round is surer than one way, and is kept for the whole drawing. */
  private rank(whole: boolean): void {
    if (this.models.length === 0) return;
    this.rankAt = 2 * this.places.length;
    const seen = figureOf(this.places);
    this.ranking = this.models
      .map(({ name, figure }): Recognition => {
        const forth = bendingCost(figure, seen);
        const cost = whole ? (forth + bendingCost(seen, figure)) / 2 : forth;
        const scale = seen.radius / figure.radius;
        const position = along(seen.centre, figure.centre, -scale);
        const evidence = -SHARPNESS * Math.log(MIN_COST + cost);
        return { object: name, objectToBody: { position, rotation: NO_ROTATION }, scale, evidence };
      })
      .sort((a, b) => b.evidence - a.evidence);
    const [leader] = this.ranking;
    const odds = this.ranking.reduce(
      (sum, each) => sum + Math.exp(each.evidence - leader.evidence),
      0,
    );
    this.current = {
      terminalState: whole ? 'match' : null,
      mostLikely: leader,
      possibleMatches: this.ranking.filter(({ evidence }) => evidence > leader.evidence - MARGIN),
      symmetric: false,
      confidence: whole ? 1 / odds : 0,
    };
  }
}
