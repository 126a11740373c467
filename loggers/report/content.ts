/* What a report says. It is embedded in the page as JSON, and the scripts in page/ draw it. */

export interface Report {
  readonly title: string;
  readonly subtitle: string;
  readonly figures: readonly Figure[];
  readonly notes: readonly string[];
  readonly panels: readonly Panel[];
}

export interface Figure {
  readonly label: string;
  readonly value: string;
  readonly monty?: string;
}

export type Panel = { readonly title: string; readonly caption?: string } & (Bars | Matrix | Table);

export type Tone = 'good' | 'bad' | 'plain';

/** Stacked, with one value of each series for each label. */
export interface Bars {
  readonly kind: 'bars';
  readonly axes: readonly [x: string, y: string];
  readonly labels: readonly string[];
  readonly series: readonly { name: string; tone: Tone; values: readonly number[] }[];
}

/** Only the cells that are not empty. */
export interface Matrix {
  readonly kind: 'matrix';
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly cells: readonly MatrixCell[];
}

export interface MatrixCell {
  readonly x: number;
  readonly y: number;
  readonly count: number;
  readonly tone: Tone;
}

export type Cell = string | number | null;

export interface Column {
  readonly title: string;
  /** Decimal places. A column without them holds text. */
  readonly digits?: number;
  /** The texts that are shown as a success; all others are failures. */
  readonly good?: readonly string[];
}

export interface Table {
  readonly kind: 'table';
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
  readonly commands?: readonly RowCommand[];
}

/** A row's command is the prefix and then its first cell. */
export interface RowCommand {
  readonly title: string;
  readonly prefix: string;
}
