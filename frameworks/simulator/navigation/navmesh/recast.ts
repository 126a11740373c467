import type * as RecastModule from 'recast-navigation';

export type Recast = typeof RecastModule;

let loading: Promise<Recast> | undefined;

/** Recast takes a fifth of a second to start, so a thread loads it once, on first use. */
export function loadRecast(): Promise<Recast> {
  return (loading ??= import('recast-navigation').then(async (recast) => {
    await recast.init();
    return recast;
  }));
}
