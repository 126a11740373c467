import { Chart, LinearScale, LineController, LineElement, PointElement } from 'chart.js';
import type { ChartDataset } from 'chart.js';
import { element, find, make, tinted } from '../dom.js';
import type { Moment, RankedModel } from '../timeline.js';

const MAX_NAMED = 6;
const MAX_LINES = 40;
const SOFT = '#8f9bb1';
const LINE = '#232c3f';
const UNNAMED = '#39445a';

type Line = ChartDataset<'line', { x: number; y: number }[]>;

Chart.register(LineController, LineElement, PointElement, LinearScale);

/** Each object's evidence up to the present step, and the leaders by name. */
export class EvidencePanel {
  private readonly chart: Chart<'line', Line['data']>;

  constructor() {
    const axis = { grid: { color: LINE }, border: { display: false } };
    const ticks = { color: SOFT, precision: 0, maxTicksLimit: 6, font: { size: 10 } };
    this.chart = new Chart(find('#evidence canvas', HTMLCanvasElement), {
      type: 'line',
      data: { datasets: [] },
      options: {
        animation: false,
        maintainAspectRatio: false,
        events: [],
        scales: { x: { ...axis, ticks, type: 'linear', min: 0 }, y: { ...axis, ticks } },
      },
    });
  }

  show(moment: Moment, ranking: readonly RankedModel[]): void {
    const { timeline } = moment;
    const lines = ranking.slice(0, MAX_LINES).map(({ model }, rank) => lineOf(moment, model, rank));
    const { x, y } = this.chart.options.scales ?? {};
    const values = lines.flatMap(({ data }) => data.map((point) => point.y));
    const highest = values.reduce((most, value) => Math.max(most, value), 10);
    // Objects that are far behind leave by the bottom, so that the contest stays readable.
    const floor = -Math.ceil(highest / 20) * 10;
    Object.assign(x ?? {}, { max: 10 * Math.ceil((timeline.frames[moment.at].step + 1) / 10) });
    Object.assign(y ?? {}, { min: values.some((value) => value < floor) ? floor : undefined });
    this.chart.data.datasets = lines;
    this.chart.update();
    const anyAlive = ranking.some(({ poses }) => poses > 0);
    const rows = ranking
      .slice(0, MAX_NAMED)
      .map(({ model, evidence, poses }) =>
        make(
          'li',
          anyAlive && poses === 0 ? 'out' : '',
          tinted(make('span', 'swatch'), timeline.colorOf(model)),
          make('span', 'name', timeline.header.models[model]),
          make('span', '', evidence?.toFixed(1) ?? '–'),
        ),
      );
    element('#evidence ol').replaceChildren(...rows);
  }

  clear(): void {
    this.chart.data.datasets = [];
    this.chart.update();
    element('#evidence ol').replaceChildren();
  }
}

function lineOf({ timeline, at, module }: Moment, model: number, rank: number): Line {
  const known = timeline.header.modules[module].knows.indexOf(model);
  const data = timeline.frames.slice(0, at + 1).flatMap(({ step, modules, learned }) => {
    const y = modules[module].evidence[known];
    return y === null || learned ? [] : [{ x: step, y }];
  });
  const color = rank < MAX_NAMED ? timeline.colorOf(model) : UNNAMED;
  return {
    data,
    borderColor: color,
    backgroundColor: color,
    borderWidth: rank === 0 ? 2.5 : rank < MAX_NAMED ? 1.5 : 1,
    pointRadius: data.map((_, n) => (n === data.length - 1 && rank < MAX_NAMED ? 2.5 : 0)),
  };
}
