import { describe, expect, it } from 'vitest';
import { cellsOf, project, ROLE } from '../../../../frameworks/cmp/scene-view.js';
import { attend } from '../../../../frameworks/sensors/frame/attend.js';
import { innermostPixel } from '../../../../frameworks/sensors/frame/frame.js';
import { vectorAt } from '../../../../frameworks/geometry/vector.js';
import { shoot } from '../../vision/studio.js';

describe('picking an object out', () => {
  it('finds the middle of the widest part of a mask', () => {
    const mask = Uint8Array.from({ length: 60 * 40 }, (_, at) =>
      Number(Math.hypot((at % 60) - 41, Math.floor(at / 60) - 17) < 9 || at % 60 < 5),
    );
    expect(innermostPixel(mask, 60)).toEqual([41, 17]);
    expect(innermostPixel(new Uint8Array(12), 4)).toBeUndefined();
  });

  it('keeps to the object, and off its neighbours and the table', () => {
    const { frame, labels } = shoot(['box', 'can', 'bottle', 'ball'], 3);
    const { view } = attend(frame);
    const labelsOf = (role) =>
      cellsOf(view, role).map((cell) => {
        const [x, y] = project(frame.intrinsics, vectorAt(view.locations, 3 * cell)).map(
          Math.round,
        );
        return labels[y * frame.width + x];
      });
    const share = (role, label) =>
      labelsOf(role).filter((each) => each === label).length / labelsOf(role).length;
    expect(labelsOf(ROLE.object).length).toBeGreaterThan(500);
    expect(share(ROLE.object, 1)).toBeGreaterThan(0.98);
    expect(share(ROLE.support, 0)).toBeGreaterThan(0.98);
  });
});
