import type { Option } from 'commander';
import type { Flags } from '../flags.js';

export interface CommandSpec {
  readonly usage: string;
  readonly description: string;
  readonly example: string;
  readonly options: readonly Option[];
  /** Each command imports what it needs when it runs, so that `--help` is quick. */
  run(operands: string[], flags: Flags): Promise<void>;
}
