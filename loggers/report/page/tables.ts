import type { Cell, Column, Table } from '../content.js';

/* Inlined into the report as it is, so it imports only types. */

const ROWS_ON_A_PAGE = 50;
const collator = new Intl.Collator('en', { numeric: true });

type Row = readonly Cell[];

function add<Tag extends keyof HTMLElementTagNameMap>(
  parent: Element,
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
): HTMLElementTagNameMap[Tag] {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

/** Empty cells come last in either direction. */
function compare(a: Cell, b: Cell, direction: number): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  const numeric = typeof a === 'number' && typeof b === 'number';
  return direction * (numeric ? a - b : collator.compare(String(a), String(b)));
}

const textOf = (cell: Cell, { digits }: Column): string =>
  typeof cell === 'number' ? cell.toFixed(digits) : (cell ?? '–');

function classOf(cell: Cell, { digits, good }: Column): string {
  if (good) return good.includes(String(cell)) ? 'good' : 'bad';
  return digits === undefined ? '' : 'number';
}

/** Sorts, filters and pages a table, so that only one page of it is ever in the document. */
class TableView {
  private readonly table: Table;
  private readonly body: HTMLElement;
  private readonly filter: HTMLInputElement;
  private readonly position: HTMLElement;
  private readonly turners: readonly HTMLButtonElement[];
  private sorted: readonly Row[];
  private page: number = 0;
  private command: number = 0;

  constructor(section: Element, table: Table) {
    this.table = table;
    this.sorted = table.rows;
    const tools = add(section, 'div', { className: 'tools' });
    this.filter = add(tools, 'input', {
      type: 'search',
      placeholder: 'Filter',
      ariaLabel: 'Filter',
    });
    this.filter.oninput = (): void => this.show(0);
    if (table.commands) this.addCommandChoice(tools);
    this.position = add(tools, 'span');
    this.turners = ['Previous', 'Next'].map((textContent, at) =>
      add(tools, 'button', { textContent, onclick: () => this.show(this.page + 2 * at - 1) }),
    );
    const element = add(add(section, 'div', { className: 'scroll' }), 'table');
    this.addHeadings(add(add(element, 'thead'), 'tr'));
    this.body = add(element, 'tbody');
    this.show(0);
  }

  private addCommandChoice(tools: Element): void {
    const choice = add(tools, 'select', { ariaLabel: 'Command' });
    for (const { title } of this.table.commands ?? []) add(choice, 'option', { text: title });
    choice.onchange = (): void => {
      this.command = choice.selectedIndex;
      this.show(this.page);
    };
  }

  private addHeadings(row: Element): void {
    for (const [at, { title, digits }] of this.table.columns.entries()) {
      const heading = add(row, 'th', { className: digits === undefined ? '' : 'number' });
      add(heading, 'button', { textContent: title });
      heading.onclick = (): void => {
        const direction = heading.ariaSort === 'ascending' ? -1 : 1;
        for (const other of row.children) other.ariaSort = null;
        heading.ariaSort = direction === 1 ? 'ascending' : 'descending';
        this.sorted = this.table.rows.toSorted((a, b) => compare(a[at], b[at], direction));
        this.show(0);
      };
    }
    if (this.table.commands) add(row, 'th', { textContent: 'Command' });
  }

  private show(page: number): void {
    const wanted = this.filter.value.trim().toLowerCase();
    const rows = this.sorted.filter((row) =>
      row.some((cell) => typeof cell === 'string' && cell.toLowerCase().includes(wanted)),
    );
    const first = page * ROWS_ON_A_PAGE;
    const shown = rows.slice(first, first + ROWS_ON_A_PAGE);
    const last = first + shown.length;
    this.page = page;
    this.position.textContent = last === 0 ? 'No rows' : `${first + 1}–${last} of ${rows.length}`;
    this.turners[0].disabled = page === 0;
    this.turners[1].disabled = last === rows.length;
    for (const turner of this.turners) turner.hidden = rows.length <= ROWS_ON_A_PAGE;
    this.body.replaceChildren();
    for (const row of shown) this.addRow(row);
  }

  private addRow(row: Row): void {
    const line = add(this.body, 'tr');
    for (const [at, column] of this.table.columns.entries())
      add(line, 'td', {
        textContent: textOf(row[at], column),
        className: classOf(row[at], column),
      });
    const command = this.table.commands?.[this.command];
    if (command) add(add(line, 'td'), 'code', { textContent: command.prefix + String(row[0]) });
  }
}

for (const section of document.querySelectorAll('section.table'))
  new TableView(section, JSON.parse(section.querySelector('script')?.text ?? '') as Table);
