import type { Job, JobTime, Report } from './jobs.js';

export type ToWorker = Job | { readonly kind: 'stop' };

export type FromWorker =
  | Report
  | { readonly kind: 'ready' }
  | { readonly kind: 'done'; readonly time: JobTime }
  /** A clone of an error loses its class, so whose fault it was travels beside it. */
  | { readonly kind: 'failed'; readonly error: Error; readonly badInput: boolean };
