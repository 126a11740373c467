import type { LearnedObject } from '../../../frameworks/memory/graph-memory.js';
import type { Catalog, CatalogEntry } from './protocol.js';
import type { Send } from './recorder.js';

export interface Recording extends CatalogEntry {
  play(send: Send): Promise<unknown>;
}

/** All that one `monty view` can show. */
export interface Playlist extends Omit<Catalog, 'entries'> {
  readonly recordings: readonly Recording[];
  /** What a mesh that is dropped on the page must be told from. */
  readonly known: readonly LearnedObject[];
}
