import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeMesh } from '../../../../experiments/io/meshes/load-object.js';
import { longestSide } from '../../../../frameworks/geometry/vector.js';
import { realData } from '../../../support/files.js';

it('reads every sample as other tools do', async (context) => {
  const folder = realData(context, 'meshes');
  const samples = Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')));
  expect(samples.length).toBeGreaterThan(20);
  for (const [file, expected] of samples) {
    const mesh = await describeMesh(join(folder, file));
    expect.soft(mesh.triangles, file).toBe(expected.triangles);
    const wanted = [...expected.min, ...expected.max];
    const errors = [...mesh.min, ...mesh.max].map((value, at) => Math.abs(value - wanted[at]));
    expect.soft(Math.max(...errors) / longestSide(expected), file).toBeLessThan(1e-4);
  }
});
