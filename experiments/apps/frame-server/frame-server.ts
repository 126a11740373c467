import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import type { FrameRecognizer } from '../../../frameworks/vision/frame-recognizer.js';
import { decodeFrame, type CameraOptions } from '../../io/frames/read-frame.js';
import { FrameLog, storedName, type NumberedResult } from './frame-log.js';
import { Gate, isLoopback, Refusal, senderOf } from './gate.js';
import { Pairing, PAIRING_WINDOW, type Pair, type Upload } from './pairing.js';

const MAX_MEGABYTES = 32;
const MAX_UPLOADS_AT_ONCE = 8;
const SERVER_LIMITS = {
  requestTimeout: 60_000,
  headersTimeout: 10_000,
  connectionsCheckingInterval: 2000,
};
const ROUTES = 'PUT /depth.data and /rgb.png, then GET /results/latest.';

export interface ServerOptions {
  readonly recognizer: FrameRecognizer;
  readonly camera: CameraOptions;
  readonly host: string;
  readonly port: number;
  /** Needed unless the host is loopback. */
  readonly token?: string;
  /** Where to store the frames. Default: nowhere. */
  readonly folder?: string;
  onResult(result: NumberedResult): void;
  warn(message: string): void;
}

/** Takes the uploads of Monty's phone app, and answers with what each frame shows. */
export class FrameServer {
  private readonly options: ServerOptions;
  private readonly server: Server;
  private readonly gate: Gate;
  private readonly pairing: Pairing;
  private readonly log: FrameLog;
  /** The sender of each upload that is under way. */
  private readonly busy: string[] = [];

  constructor(options: ServerOptions) {
    if (!options.token && !isLoopback(options.host))
      throw new InputError(
        `Other machines can reach ${options.host}, so it needs a token. Give one with --token or MONTY_TOKEN.`,
      );
    this.options = options;
    this.gate = new Gate(options.token || undefined);
    this.log = new FrameLog(options.recognizer, options.folder);
    this.pairing = new Pairing(
      (uploads) => decodeFrame(uploads, options.camera),
      ({ path }) =>
        options.warn(
          `${path} was dropped, since the other half of its frame did not come with it.`,
        ),
    );
    this.server = createServer(SERVER_LIMITS, (request, response) => {
      this.answer(request, response).catch((error: unknown) =>
        this.refuse(request, response, error),
      );
    });
    this.server.maxConnections = 256;
  }

  /** Returns the URL to give the app. */
  async listen(): Promise<string> {
    const { host, port, token } = this.options;
    try {
      await once(this.server.listen(port, host), 'listening');
    } catch (error) {
      throw new InputError(
        `Cannot listen on ${host}, port ${port} (${messageOf(error)}). Choose another --host or --port.`,
      );
    }
    const sweep = setInterval(
      () => this.settleLater(this.pairing.expire(performance.now(), this.busy)),
      PAIRING_WINDOW / 10,
    );
    this.server.on('close', () => clearInterval(sweep));
    const name = host.includes(':') ? `[${host}]` : host;
    return `http://${name}:${(this.server.address() as AddressInfo).port}${token ? `/${token}` : ''}`;
  }

  async close(): Promise<void> {
    this.server.close().closeAllConnections();
    await once(this.server, 'close');
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = URL.parse(`http://localhost${request.url ?? ''}`);
    if (!url) throw new Refusal(400, ROUTES);
    const steps = this.gate.admit(request, url);
    if (request.method === 'PUT')
      return this.receive(request, response, steps.at(-1) ?? '', url.searchParams.get('frame'));
    if (request.method !== 'GET' && request.method !== 'HEAD') throw new Refusal(405, ROUTES);
    await this.settle(this.pairing.confirm(senderOf(request)));
    const result =
      steps.length === 2 && steps[0] === 'results' ? this.log.result(steps[1]) : undefined;
    if (!result && steps.length > 0) throw new Refusal(404, `There is no such result. ${ROUTES}`);
    send(response, 200, (await result) ?? ROUTES);
  }

  private async receive(
    request: IncomingMessage,
    response: ServerResponse,
    name: string,
    frameName: string | null,
  ): Promise<void> {
    const started = performance.now();
    const from = { sender: senderOf(request), frameName };
    const kind = /^depth/i.test(name) ? 'depth' : 'rgb';
    const bytes = await this.readBody(request).catch((error: unknown) => {
      this.settleLater(this.pairing.fail(from));
      throw error;
    });
    const upload: Upload = {
      ...from,
      kind,
      path: `The ${kind} upload`,
      bytes,
      started,
      ended: performance.now(),
    };
    const wantsResult = request.headers.accept?.includes('application/json');
    const pairs = [
      ...this.pairing.add(upload),
      ...(wantsResult ? this.pairing.confirm(from.sender) : []),
    ];
    const results = await this.settle(pairs);
    const own = results.find((_, at) => pairs[at].uploads[kind] === upload);
    send(response, 201, own && wantsResult ? own : storedName(upload, own?.frame ?? this.log.next));
  }

  private async readBody(request: IncomingMessage): Promise<Uint8Array> {
    const tooLarge = new Refusal(
      413,
      `An upload may be ${MAX_MEGABYTES} MB. Scale the frame down.`,
    );
    if (Number(request.headers['content-length']) > MAX_MEGABYTES * 2 ** 20) throw tooLarge;
    if (this.busy.length >= MAX_UPLOADS_AT_ONCE)
      throw new Refusal(429, `Send at most ${MAX_UPLOADS_AT_ONCE} uploads at once.`);
    const sender = senderOf(request);
    const chunks: Buffer[] = [];
    let size = 0;
    this.busy.push(sender);
    try {
      for await (const chunk of request.iterator({
        destroyOnReturn: false,
      }) as AsyncIterable<Buffer>) {
        size += chunk.length;
        if (size > MAX_MEGABYTES * 2 ** 20) throw tooLarge;
        chunks.push(chunk);
      }
    } catch (error) {
      throw error === tooLarge ? tooLarge : new Refusal(400, 'An upload was cut short.');
    } finally {
      this.busy.splice(this.busy.indexOf(sender), 1);
    }
    if (size === 0) throw new Refusal(400, 'The upload is empty. Send the file as the body.');
    return Buffer.concat(chunks);
  }

  private async settle(pairs: readonly Pair[]): Promise<NumberedResult[]> {
    const results = await Promise.all(pairs.map((pair) => this.log.add(pair)));
    for (const result of results) this.options.onResult(result);
    return results;
  }

  private settleLater(pairs: readonly Pair[]): void {
    this.settle(pairs).catch((error: unknown) => this.options.warn(messageOf(error)));
  }

  private refuse(request: IncomingMessage, response: ServerResponse, error: unknown): void {
    const status =
      error instanceof Refusal ? error.status : error instanceof InputError ? 400 : 500;
    // The app shows its user nothing, so the terminal has to.
    if (request.method === 'PUT' && status !== 429) this.options.warn(messageOf(error));
    if (status === 429) response.setHeader('Retry-After', '1');
    send(
      response,
      status,
      status === 500 ? 'The server failed. See its terminal.' : messageOf(error),
    );
    request.resume();
  }
}

function send(response: ServerResponse, status: number, body: string | object): void {
  const text = typeof body === 'string';
  response.writeHead(status, {
    'Content-Type': text ? 'text/plain; charset=utf-8' : 'application/json',
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
  });
  response.end(`${text ? body : JSON.stringify(body)}\n`);
}
