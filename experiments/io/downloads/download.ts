import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../frameworks/input/input-error.js';

/** The largest archive of either data set is a small part of this. */
const MAX_BYTES = 256 * 2 ** 20;
const MAX_SILENCE_MS = 60_000;
/** Before each further attempt. */
const PAUSES_MS = [100, 1000];

/** The server has no such file. S3 says so with 403. */
export class NotOnServer extends Error {}

/** Trying again would not help. */
class Refusal extends Error {}

/**
 * Downloads into the file `part`, going on from what an earlier attempt left there. A lost
 * connection is tried again. Call {@link discard} once the bytes have been used.
 */
export async function download(url: URL, part: string): Promise<Uint8Array> {
  for (let attempt = 0; ; attempt++) {
    try {
      await transfer(url, part);
      return readFileSync(part);
    } catch (error) {
      if (error instanceof NotOnServer) throw error;
      if (error instanceof Refusal || attempt === PAUSES_MS.length) {
        // `fetch` keeps the reason for a failure in its cause.
        const reason = messageOf((error instanceof Error && error.cause) || error);
        throw new Error(
          `${url.href} could not be downloaded (${reason}). Run the command again to go on from there.`,
          { cause: error },
        );
      }
      await sleep(PAUSES_MS[attempt]);
    }
  }
}

export function discard(part: string): void {
  for (const path of [part, versionFile(part)]) rmSync(path, { force: true });
}

/** Holds the server's name for the version that a part is of, so that two are never joined. */
const versionFile = (part: string): string => `${part}.version`;

async function transfer(url: URL, part: string): Promise<void> {
  const version = existsSync(versionFile(part)) ? readFileSync(versionFile(part), 'latin1') : '';
  const held = version !== '' && existsSync(part) ? statSync(part).size : 0;
  const resume = held > 0 ? { range: `bytes=${held}-`, 'if-range': version } : undefined;
  const abort = new AbortController();
  const silence = setTimeout(() => abort.abort(new Error('no answer')), MAX_SILENCE_MS);
  try {
    const headers = { 'accept-encoding': 'identity', ...resume };
    const response = await fetch(url, { headers, signal: abort.signal });
    let size = startOf(response, held, url, part);
    checkSize(size + Number(response.headers.get('content-length')), part);
    const file = await open(part, size > 0 ? 'a' : 'w');
    try {
      if (size === 0) writeFileSync(versionFile(part), versionOf(response), 'latin1');
      for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
        silence.refresh();
        checkSize((size += chunk.length), part);
        await file.appendFile(chunk);
      }
    } finally {
      await file.close();
    }
  } finally {
    clearTimeout(silence);
    abort.abort();
  }
}

/** Where in the file the response's body starts. A server may ignore the range that it is asked for. */
function startOf({ status, headers }: Response, held: number, url: URL, part: string): number {
  if (status === 200) return 0;
  if (status === 206 && headers.get('content-range')?.startsWith(`bytes ${held}-`)) return held;
  const answer = `the server answered ${status}`;
  if (status === 403 || status === 404)
    throw new NotOnServer(`${url.href} is not there. Give a mirror with --from.`, {
      cause: answer,
    });
  if (status === 206 || status === 416) discard(part);
  throw new Error(answer);
}

function versionOf({ headers }: Response): string {
  const tag = headers.get('etag');
  return tag && !tag.startsWith('W/') ? tag : (headers.get('last-modified') ?? '');
}

function checkSize(bytes: number, part: string): void {
  if (!(bytes > MAX_BYTES)) return;
  discard(part);
  throw new Refusal(`it is larger than ${MAX_BYTES / 2 ** 20} MB`);
}
