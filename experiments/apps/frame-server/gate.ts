import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const REQUESTS_PER_SECOND = 20;
const BURST = 60;
const MAX_SENDERS = 1000;

/** A request is refused with this status. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export const isLoopback = (host: string): boolean =>
  /^(localhost|127(\.\d{1,3}){3}|::1|\[::1])$/i.test(host);

export const senderOf = ({ socket }: IncomingMessage): string => socket.remoteAddress ?? '';

/** Decides who may be served, and how often. */
export class Gate {
  private readonly token: string | undefined;
  private readonly allowances: Map<string, { requests: number; at: number }> = new Map();

  constructor(token: string | undefined) {
    this.token = token;
  }

  /** Returns the steps of the path, without the token. @throws Refusal */
  admit(request: IncomingMessage, url: URL): string[] {
    this.count(senderOf(request), performance.now());
    const steps = url.pathname.split('/').filter((step) => step !== '');
    if (this.token === undefined) {
      // Another site's page can reach loopback through a name of its own, but cannot hide that name.
      if (isLoopback((request.headers.host ?? 'localhost').replace(/:\d+$/, ''))) return steps;
      throw new Refusal(403, 'Without a token, this server answers only to localhost.');
    }
    if (this.isToken(steps.at(0))) return steps.slice(1);
    const bearer = /^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (this.isToken(bearer) || this.isToken(url.searchParams.get('token'))) return steps;
    throw new Refusal(401, 'Give the token as the first step of the path, or as a bearer token.');
  }

  private isToken(given: string | null | undefined): boolean {
    const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
    return timingSafeEqual(digest(given ?? ''), digest(this.token ?? ''));
  }

  private count(sender: string, now: number): void {
    const { allowances } = this;
    const { requests, at } = allowances.get(sender) ?? { requests: BURST, at: now };
    const allowed = Math.min(BURST, requests + (REQUESTS_PER_SECOND * (now - at)) / 1000);
    if (allowed < 1)
      throw new Refusal(429, `Send at most ${REQUESTS_PER_SECOND} requests a second.`);
    allowances.delete(sender);
    allowances.set(sender, { requests: allowed - 1, at: now });
    if (allowances.size > MAX_SENDERS) allowances.delete([...allowances.keys()][0]);
  }
}
