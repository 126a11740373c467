import type * as RapierModule from '@dimforge/rapier3d-compat';
import type { Vec3 } from '../../geometry/vector.js';

export type Rapier = typeof RapierModule;

let loading: Promise<Rapier> | undefined;

/** Rapier takes a quarter of a second to start, so a thread loads it once, on first use. */
export function loadRapier(): Promise<Rapier> {
  return (loading ??= import('@dimforge/rapier3d-compat').then(async (rapier) => {
    await rapier.init();
    return rapier;
  }));
}

export const toRapier = ([x, y, z]: Vec3): RapierModule.Vector => ({ x, y, z });
