import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';

// Each call makes a new instance, since damaged data can leave one unusable, and its memory
// never shrinks.

export async function dracoDecoder(): Promise<unknown> {
  const { default: draco } = await import('draco3dgltf');
  return draco.createDecoderModule();
}

/** three ships the transcoder as a CommonJS script in an ESM package, so it cannot be imported. */
export function basisTranscoder(): Promise<unknown> {
  const require = createRequire(import.meta.url);
  const script = require.resolve('three/addons/libs/basis/basis_transcoder.js');
  const source = `${readFileSync(script, 'utf8')}\nreturn BASIS;`;
  const run = compileFunction(source, ['require', '__dirname'], { filename: script }) as (
    ...scope: unknown[]
  ) => () => Promise<unknown>;
  return run(require, dirname(script))();
}
