import cliProgress from 'cli-progress';
import { printable } from '../frameworks/input/text.js';

export interface Task {
  advance(): void;
  finish(): void;
}

/** Where a run says how it is going. Results never pass through here. */
export interface Progress {
  start(label: string, total: number): Task;
  warn(message: string): void;
}

const IDLE: Task = { advance: (): void => undefined, finish: (): void => undefined };

export const SILENT: Progress = { start: () => IDLE, warn: (): void => undefined };

/** A bar with the time left on a terminal, and one line a task elsewhere. Quiet keeps only warnings. */
export function terminalProgress(stream: NodeJS.WriteStream, quiet: boolean): Progress {
  const warned = new Set<string>();
  return {
    warn(message): void {
      if (!warned.has(message))
        stream.write(`${stream.isTTY ? '\r\x1b[K' : ''}Warning: ${printable(message)}\n`);
      warned.add(message);
    },
    start(label, total): Task {
      if (quiet) return IDLE;
      if (!stream.isTTY) {
        stream.write(`${label} (${total})…\n`);
        return IDLE;
      }
      const format = `${label} {bar} {value}/{total}, {eta_formatted} left`;
      const options = { stream, format, barsize: 30, etaBuffer: 200, linewrap: null };
      const bar = new cliProgress.SingleBar(options, cliProgress.Presets.shades_classic);
      bar.start(total, 0);
      return { advance: () => bar.increment(), finish: () => bar.stop() };
    },
  };
}
