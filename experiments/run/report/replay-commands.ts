import { resolve, sep } from 'node:path';
import type { RowCommand } from '../../../loggers/report/content.js';

const BARE = /^[\p{L}\p{N}_./:+-]+$/u;
/** Inside double quotes, some shell or other still acts on these. */
const UNQUOTABLE = /["“”„$`%!\\\p{Cc}]/u;

export interface Replay {
  /** Whether an episode needs those before it. */
  readonly inSeries: boolean;
  readonly viewable: boolean;
}

/** Commands that read the same in sh, cmd and PowerShell. */
export function replayCommands(folder: string, { inSeries, viewable }: Replay): RowCommand[] {
  const absolute = resolve(folder).replaceAll(sep, '/');
  const [place, hint] = UNQUOTABLE.test(absolute) ? ['.', ', from this folder'] : [absolute, ''];
  const quoted = (path: string): string => (BARE.test(path) ? path : `"${path}"`);
  const episodes = inSeries ? '--trace --episodes 0-' : '--episodes ';
  const run = `monty run ${quoted(`${place}/config.yaml`)} ${episodes}`;
  const view = `monty view ${quoted(place)} --episodes `;
  return [
    { title: `Run it again${hint}`, prefix: run },
    ...(viewable ? [{ title: `Watch it${hint}`, prefix: view }] : []),
  ];
}
