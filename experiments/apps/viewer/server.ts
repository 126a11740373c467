import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import type { MeshFrame } from '../../../frameworks/simulator/mesh.js';
import { builtFile } from '../../io/files/built-file.js';
import { readDropped } from './dropped-mesh.js';
import { Drops } from './drops.js';
import type { Playlist, Recording } from './playlist.js';
import type { Catalog } from './protocol.js';
import { streamRecording } from './stream-recording.js';
import { readUpload } from './upload.js';

const LOOPBACK = '127.0.0.1';

/** By address. No part of a request is ever used as a path. */
const FILES = new Map([
  ['/', { name: 'index.html', type: 'text/html' }],
  ['/main.js', { name: 'main.js', type: 'text/javascript' }],
  ['/style.css', { name: 'style.css', type: 'text/css' }],
]);

const HEADERS = new Map([
  [
    'Content-Security-Policy',
    "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  ],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['X-Content-Type-Options', 'nosniff'],
  ['Cache-Control', 'no-store'],
]);

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

const refusal = (status: number, body: string): Reply => ({ status, type: 'text/plain', body });
const json = (value: object): Reply => ({
  status: 200,
  type: 'application/json',
  body: JSON.stringify(value),
});

export interface ViewerOptions extends Partial<MeshFrame> {
  /** 0 is any that is free. */
  readonly port: number;
}

/** Serves until the process ends, and returns the page's address. */
export async function serveViewer(playlist: Playlist, options: ViewerOptions): Promise<string> {
  const site = new Site(playlist, options);
  const server = createServer((request, response) => {
    void site
      .answer(request)
      .catch(failure)
      .then((answer) => respond(answer, response));
  });
  try {
    await once(server.listen(options.port, LOOPBACK), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    const cause = code === 'EACCES' ? 'is reserved' : 'is in use';
    throw new InputError(`Port ${options.port} ${cause}. Choose another --port, or leave it out.`);
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}

class Site {
  private readonly playlist: Playlist;
  private readonly frame: Partial<MeshFrame>;
  private readonly drops: Drops;

  constructor(playlist: Playlist, frame: Partial<MeshFrame>) {
    this.playlist = playlist;
    this.frame = frame;
    this.drops = new Drops(playlist.known);
  }

  async answer(request: IncomingMessage): Promise<Reply | Recording> {
    const [path] = (request.url ?? '').split('?');
    if (!isFromOwnPage(request, path)) return refusal(403, 'The viewer answers only its own page.');
    if (request.method === 'POST' && path === '/meshes') return json(await this.takeMesh(request));
    if (request.method !== 'GET') return refusal(405, 'Not allowed.');
    if (path === '/catalog') return json(this.catalog(this.playlist.first));
    const file = FILES.get(path);
    if (!file)
      return (
        this.recordings().find(({ id }) => path === `/shows/${id}`) ?? refusal(404, 'Not found.')
      );
    const body = readFileSync(
      builtFile('experiments', 'apps', 'viewer', 'public', file.name),
      'utf8',
    );
    return { status: 200, type: file.type, body };
  }

  /** A mesh that cannot be used is an answer for the page to show, and no failure of the request. */
  private async takeMesh(request: IncomingMessage): Promise<Catalog | { refusal: string }> {
    try {
      const dropped = await readDropped(await readUpload(request), this.frame);
      return this.catalog(this.drops.add(dropped).id);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { refusal: error.message };
    }
  }

  private recordings(): Recording[] {
    return [...this.drops.recordings, ...this.playlist.recordings];
  }

  private catalog(first: string): Catalog {
    const { title, tours } = this.playlist;
    const entries = this.recordings().map(({ id, group, label }) => ({ id, group, label }));
    return { title, tours, first, entries };
  }
}

/**
 * The host rules out another site's name that has been pointed at this machine. The other headers
 * rule out another site's scripts, though its links may still lead to the page.
 */
function isFromOwnPage({ headers, socket, method }: IncomingMessage, path: string): boolean {
  const hosts = [LOOPBACK, 'localhost'].map((name) =>
    `${name}:${socket.localPort ?? 0}`.replace(/:80$/, ''),
  );
  const { host = '', origin = `http://${host}`, 'sec-fetch-site': site = 'none' } = headers;
  const followsLink = method === 'GET' && path === '/' && headers['sec-fetch-dest'] === 'document';
  const sameSite = site === 'none' || site === 'same-origin' || followsLink;
  return hosts.includes(host) && origin === `http://${host}` && sameSite;
}

async function respond(answer: Reply | Recording, response: ServerResponse): Promise<void> {
  response.setHeaders(HEADERS);
  if ('play' in answer) return streamRecording(answer, response);
  response.writeHead(answer.status, { 'Content-Type': `${answer.type}; charset=utf-8` });
  response.end(answer.body);
}

function failure(error: unknown): Reply {
  console.error(error);
  return refusal(500, messageOf(error));
}
