import { cpus, totalmem } from 'node:os';
import type { BenchPart, BenchTable } from './part.js';

/** A part's section of the benchmarks page, in Markdown. */
export function section(name: string, part: BenchPart, { header, rows }: BenchTable): string {
  const widths = header.map((_, column) =>
    Math.max(3, ...[header, ...rows].map((row) => row[column].length)),
  );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  const table = [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
  const cores = cpus();
  const machine = `${cores.length} cores of ${cores[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`;
  return `## ${part.title}\n\n${part.method}\n\n${table}\n\n\`npm run bench -- ${name}\`, on ${machine}.\n`;
}

/** The page with a section in place of the one that has its heading, or else at its end. */
export function withSection(page: string, text: string): string {
  const heading = text.slice(0, text.indexOf('\n') + 1);
  const sections = page.replaceAll('\r\n', '\n').split(/\n(?=## )/);
  const at = sections.findIndex((each) => each.startsWith(heading));
  return sections.toSpliced(at < 0 ? sections.length : at, 1, text).join('\n');
}
