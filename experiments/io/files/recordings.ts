import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Recordings } from '../../../configs/assembly/policies.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { decodeText } from '../../../frameworks/input/text.js';
import type { MotorCommand } from '../../../frameworks/motor/motor-policy.js';
import { readCommands } from '../../../frameworks/motor/replay/action-log.js';
import { isFolder } from './look-up.js';
import { readLimited } from './read-file.js';

export const RECORDINGS_FOLDER = 'reproduce_episode_data';
const MAX_MEGABYTES = 64;

export const recordingName = (episode: number): string => `eval_episode_${episode}_actions.jsonl`;

export function recordingsOf(episode: number): Recordings {
  return (path, agentId) => loadRecording(path, episode, agentId);
}

/** @param path one file for every episode, or a run folder, or its folder of recordings */
function loadRecording(path: string, episode: number, agentId: string): MotorCommand[] {
  const folder = existsSync(join(path, RECORDINGS_FOLDER)) ? join(path, RECORDINGS_FOLDER) : path;
  const file = isFolder(folder) ? join(folder, recordingName(episode)) : path;
  if (file !== path && !existsSync(file))
    throw new InputError(
      `${path} has no recording of episode ${episode}. Run that with --record first.`,
    );
  return readCommands(decodeText(readLimited(file, 'recording', MAX_MEGABYTES)), agentId, file);
}
