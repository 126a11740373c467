import { State } from '../../../frameworks/cmp/state.js';

export const UPRIGHT = {
  poseVectors: [
    [0, 0, 1],
    [1, 0, 0],
    [0, 1, 0],
  ],
  poseFullyDefined: true,
  onObject: true,
};

export function stateWith(changes = {}) {
  return new State({
    location: [1, 2, 3],
    morphologicalFeatures: UPRIGHT,
    nonMorphologicalFeatures: { hsv: [0.5, 0.5, 0.5], meanDepth: 0.2 },
    confidence: 1,
    useState: true,
    senderId: 'patch',
    senderType: 'SM',
    ...changes,
  });
}
