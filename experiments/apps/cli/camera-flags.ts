import type { Flags } from './flags.js';

/** The flags of `learn`, `recognize` and `serve`, as they are after parsing. */
export interface CameraFlags extends Flags {
  readonly rgb?: string;
  readonly depth?: string;
  readonly mask?: string;
  readonly label?: number;
  readonly intrinsics?: readonly number[];
  readonly hfov?: number;
  readonly depthScale?: number;
  readonly at?: readonly number[];
  readonly host?: string;
  readonly port?: number;
  readonly token?: string;
}
