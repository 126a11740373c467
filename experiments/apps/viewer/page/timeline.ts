import type { Frame, Outcome, RecordingHeader } from '../protocol.js';
import type { PointCloud } from './decode.js';

// prettier-ignore
const PALETTE = [
  '#4fd1c5', '#f78fb3', '#74a9ff', '#c3e35f', '#ffa45c', '#c49bff',
  '#6be08a', '#ff7b72', '#7fdcff', '#e8d5a3', '#e07be0', '#a3b1ff',
];

/** As much of one recording as has arrived. */
export class Timeline {
  readonly header: RecordingHeader;
  readonly frames: Frame[] = [];
  /** By the number of their model. */
  readonly clouds: Map<number, PointCloud> = new Map();
  outcome: Outcome | undefined;
  private readonly colors: Map<number, string> = new Map();

  constructor(header: RecordingHeader) {
    this.header = header;
  }

  /** Among many models, the colours go to those that are asked about first. */
  colorOf(model: number): string {
    const turn = this.header.models.length <= PALETTE.length ? model : this.colors.size;
    const color = this.colors.get(model) ?? PALETTE[turn % PALETTE.length];
    this.colors.set(model, color);
    return color;
  }

  /** The models of one module, most likely first, with their latest evidence at a frame. */
  ranking(at: number, module: number): RankedModel[] {
    const { hypotheses, leader } = this.frames[at].modules[module];
    const past = this.frames.slice(0, at + 1).map(({ modules }) => modules[module].evidence);
    const rank = ({ model, poses }: RankedModel): number =>
      Number(model === leader?.model) + Number(poses > 0);
    return this.header.modules[module].knows
      .map((model, known) => ({
        model,
        evidence: past.findLast((values) => values[known] !== null)?.[known] ?? null,
        poses: hypotheses.filter((each) => each.model === model).length,
      }))
      .sort((a, b) => rank(b) - rank(a) || (b.evidence ?? -1e9) - (a.evidence ?? -1e9));
  }
}

export interface RankedModel {
  readonly model: number;
  readonly evidence: number | null;
  /** Its live hypotheses. */
  readonly poses: number;
}

/** One frame of a timeline, as one module has it. */
export interface Moment {
  readonly timeline: Timeline;
  readonly at: number;
  readonly module: number;
}
