import type { z } from 'zod';
import { SdrEncoder } from '../../frameworks/learning/sdr/sdr-encoder.js';
import { TargetOverlaps } from '../../frameworks/learning/sdr/target-overlaps.js';
import { sdrSchema } from '../module-schemas.js';
import { checkedOptions, optionsLayer } from './options.js';

/** The keys of a config's `learning.sdr`. */
export type SdrOptions = z.input<typeof sdrSchema>;

/** Gives each object a sparse code, and trains the codes to overlap as much as they are asked to. */
export class EncoderSDR extends SdrEncoder {
  constructor(options: SdrOptions = {}) {
    super(checkedOptions(sdrSchema, optionsLayer(options, 'EncoderSDR'), 'EncoderSDR'));
  }
}

/** Turns episodes' evidence into the overlaps for an `EncoderSDR` to train on. */
export class EvidenceSDRTargetOverlaps extends TargetOverlaps {
  constructor(options: SdrOptions = {}) {
    const source = 'EvidenceSDRTargetOverlaps';
    super(checkedOptions(sdrSchema, optionsLayer(options, source), source));
  }
}
