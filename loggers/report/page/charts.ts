import type * as ChartJs from 'chart.js';
import type { Bars, Matrix, Tone } from '../content.js';

/* Inlined into the report as it is, so it imports only types. Chart.js is a script before it. */
declare const Chart: typeof ChartJs.Chart;

/** Pixels. */
const MAX_CELL_SIZE = 40;
const MIN_LABELLED_CELL_SIZE = 11;
const MIN_MARK_SIZE = 3;
const LABEL_ROOM = 170;
const MAX_LABEL_LENGTH = 24;

const colorOf = (name: Tone | 'line' | 'soft' | 'ink'): string =>
  getComputedStyle(document.body).getPropertyValue(`--${name}`);

function addCanvas(section: Element): { plot: HTMLElement; canvas: HTMLCanvasElement } {
  const plot = section.appendChild(document.createElement('div'));
  plot.className = 'plot';
  const canvas = plot.appendChild(document.createElement('canvas'));
  canvas.role = 'img';
  canvas.ariaLabel = section.ariaLabel;
  return { plot, canvas };
}

function drawBars(section: Element, { axes: [across, up], labels, series }: Bars): void {
  const datasets = series.map(({ name, tone, values }) => ({
    label: name,
    data: [...values],
    backgroundColor: colorOf(tone),
    categoryPercentage: 0.96,
    maxBarThickness: 60,
  }));
  new Chart(addCanvas(section).canvas, {
    type: 'bar',
    data: { labels: [...labels], datasets },
    options: {
      plugins: { legend: { align: 'end', labels: { boxWidth: 12 } } },
      scales: {
        x: { stacked: true, title: { display: true, text: across }, grid: { display: false } },
        y: { stacked: true, title: { display: true, text: up }, ticks: { precision: 0 } },
      },
    },
  });
}

/** An axis with one cell for each name. Too many to label are left to the tooltip. */
function nameAxis(names: readonly string[], title: string, cell: number): object {
  const labelled = cell >= MIN_LABELLED_CELL_SIZE;
  const shorten = (name: string): string =>
    name.length > MAX_LABEL_LENGTH ? `${name.slice(0, MAX_LABEL_LENGTH - 1)}…` : name;
  return {
    min: -0.5,
    max: names.length - 0.5,
    title: { display: true, text: title },
    grid: { drawTicks: false, color: '#f0f2f6' },
    afterBuildTicks(axis: ChartJs.Scale): void {
      axis.ticks = labelled ? names.map((_, value) => ({ value })) : [];
    },
    ticks: {
      autoSkip: false,
      maxRotation: 90,
      padding: 6,
      font: { size: Math.min(12, cell - 1) },
      callback: (at: number): string => shorten(names[at]),
    },
  };
}

/** Paints each point as a cell of the matrix, darker for a larger share of its row. */
function cellPainter({ rows, cells }: Matrix): ChartJs.Plugin<'scatter'> {
  const totals = rows.map(() => 0);
  for (const { y, count } of cells) totals[y] += count;
  const colors = { good: colorOf('good'), bad: colorOf('bad'), plain: colorOf('plain') };
  return {
    id: 'cells',
    afterDatasetsDraw({ ctx, scales }): void {
      const [width, height] = [scales.x, scales.y].map((axis) =>
        Math.max(MIN_MARK_SIZE, Math.abs(axis.getPixelForValue(1) - axis.getPixelForValue(0)) - 1),
      );
      ctx.save();
      Object.assign(ctx, { textAlign: 'center', textBaseline: 'middle' });
      ctx.font = `600 ${Math.min(12, height - 2)}px system-ui, sans-serif`;
      for (const { x, y, count, tone } of cells) {
        const [left, top] = [scales.x.getPixelForValue(x), scales.y.getPixelForValue(y)];
        ctx.globalAlpha = 0.55 + (0.45 * count) / totals[y];
        ctx.fillStyle = colors[tone];
        ctx.fillRect(left - width / 2, top - height / 2, width, height);
        Object.assign(ctx, { globalAlpha: 1, fillStyle: '#fff' });
        if (height >= MIN_LABELLED_CELL_SIZE - 2) ctx.fillText(String(count), left, top, width);
      }
      ctx.restore();
    },
  };
}

function drawMatrix(section: Element, matrix: Matrix): void {
  const { rows, columns, cells } = matrix;
  const { plot, canvas } = addCanvas(section);
  const room = plot.clientWidth - LABEL_ROOM;
  const cell = Math.min(MAX_CELL_SIZE, room / Math.max(rows.length, columns.length));
  plot.style.maxWidth = `${cell * columns.length + LABEL_ROOM}px`;
  plot.style.height = `${cell * rows.length + LABEL_ROOM}px`;
  const label = ({ dataIndex }: ChartJs.TooltipItem<'scatter'>): string => {
    const { x, y, count } = cells[dataIndex];
    return `${rows[y]} → ${columns[x]}: ${count}`;
  };
  new Chart(canvas, {
    type: 'scatter',
    data: { datasets: [{ data: [...cells], pointRadius: 0, pointHoverRadius: 0 }] },
    plugins: [cellPainter(matrix)],
    options: {
      interaction: { mode: 'nearest', intersect: false },
      plugins: {
        legend: { display: false },
        tooltip: { displayColors: false, callbacks: { label } },
      },
      scales: {
        x: nameAxis(columns, 'Answer', cell),
        y: { ...nameAxis(rows, 'Shown', cell), reverse: true },
      },
    },
  });
}

Object.assign(Chart.defaults, {
  animation: false,
  maintainAspectRatio: false,
  color: colorOf('soft'),
  borderColor: colorOf('line'),
});
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;

for (const section of document.querySelectorAll('section.bars, section.matrix')) {
  const content = JSON.parse(section.querySelector('script')?.text ?? '') as Bars | Matrix;
  if (content.kind === 'bars') drawBars(section, content);
  else drawMatrix(section, content);
}
