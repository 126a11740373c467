import type { Trait } from '../traits.js';

// prettier-ignore
const SCANNED_OBJECTS = [
  'numenta_mug', 'terracotta_mug', 'montys_brain', 'montys_heart', 'ramen_pack', 'kashmiri_chilli',
  'chip_pack', 'harissa_oil', 'cocktail_bitters', 'cocktail_bible', 'thousand_brains_jp', 'hot_sauce',
];

/** How a patch senses and moves on the frames of a depth camera, which is coarser than a mesh. */
export const onFrames: Trait = {
  frames: {},
  agent: { type: 'distant' },
  sensor: { windowRadius: 0.007, filter: null },
  policy: { rotationDegrees: 20, jumps: false },
  learning: { world: 'cluttered', locationError: 0.003, normalErrorDegrees: 8 },
  episodes: { epochs: 1 },
};

const scanned: Trait = {
  description: "Monty's 12 scanned objects",
  objects: { dataset: 'numenta_lab', names: SCANNED_OBJECTS },
};

const photographs = (description: string, folder: string): Trait[] => [
  scanned,
  onFrames,
  { description, frames: { dataset: `worldimages/${folder}` } },
];

export const FRAME_PRESETS: Readonly<Record<string, readonly Trait[]>> = {
  only_surf_agent_training_numenta_lab_obj: [
    scanned,
    { description: 'learned and saved', task: 'pretrain' },
  ],
  world_image_on_scanned_model: photographs('in photographs', 'standard_scenes'),
  dark_world_image_on_scanned_model: photographs('in dark photographs', 'dark_scenes'),
  bright_world_image_on_scanned_model: photographs('in bright photographs', 'bright_scenes'),
  hand_intrusion_world_image_on_scanned_model: photographs(
    'held in a hand',
    'hand_intrusion_scenes',
  ),
  multi_object_world_image_on_scanned_model: photographs(
    'among other objects',
    'multi_object_scenes',
  ),
  world_image_from_stream_on_scanned_model: [
    ...photographs('in frames as they arrive', 'world_data_stream'),
    { frames: { stream: {} } },
  ],
};
