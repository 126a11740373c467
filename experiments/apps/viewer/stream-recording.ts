import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import type { Recording } from './playlist.js';
import type { RecordingEvent } from './protocol.js';

const lineOf = (event: RecordingEvent): string => `${JSON.stringify(event)}\n`;

/** Plays a recording as lines of JSON, no faster than they are read. It stops when its reader leaves. */
export async function streamRecording(
  recording: Recording,
  response: ServerResponse,
): Promise<void> {
  const leaving = new AbortController();
  const { signal } = leaving;
  response.on('close', () => leaving.abort());
  response.writeHead(200, { 'Content-Type': 'application/x-ndjson' }).flushHeaders();
  try {
    await recording.play(async (...events) => {
      signal.throwIfAborted();
      if (events.length > 0 && !response.write(events.map(lineOf).join('')))
        await once(response, 'drain', { signal });
      await setImmediate();
    });
  } catch (error) {
    if (signal.aborted) return;
    if (!(error instanceof InputError)) console.error(error);
    response.write(lineOf({ kind: 'error', text: messageOf(error) }));
  }
  response.end();
}
