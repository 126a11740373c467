import { spawn } from 'node:child_process';
import type { MeshFrame } from '../../../frameworks/simulator/mesh.js';
import type { Flags } from './flags.js';
import { exitOnInterrupt } from './interrupt.js';
import { print } from './print.js';
import { openPlaylist } from '../viewer/open-playlist.js';
import { serveViewer } from '../viewer/server.js';

export interface ViewFlags extends Flags {
  readonly port?: number;
  readonly open?: boolean;
}

export async function view(target: string | undefined, flags: ViewFlags): Promise<void> {
  const playlist = await openPlaylist(target ?? 'demo', flags);
  const { units, up } = flags as Partial<MeshFrame>;
  const url = await serveViewer(playlist, { port: flags.port ?? 0, units, up });
  exitOnInterrupt(() => '');
  print(flags, { url }, `The viewer is at ${url}\nPress Ctrl-C to stop it.`);
  if (flags.open && process.stdout.isTTY) openBrowser(url);
}

/** If this fails, the address has been printed. */
function openBrowser(url: string): void {
  const { platform, env } = process;
  const program = platform === 'win32' ? 'explorer' : platform === 'darwin' ? 'open' : 'xdg-open';
  if (program === 'xdg-open' && !env.DISPLAY && !env.WAYLAND_DISPLAY) return;
  spawn(program, [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
