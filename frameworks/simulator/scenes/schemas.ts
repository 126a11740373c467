import { NO_ROTATION } from '../../geometry/rotation.js';
import { FORWARD, ORIGIN, Y_AXIS, type Vec3 } from '../../geometry/vector.js';
import type { Field, Schema } from '../configuration/schema.js';
import { numbersOf, type ConfigValue } from '../configuration/values.js';

const numbersIn = (value: ConfigValue): readonly number[] =>
  typeof value === 'object' ? numbersOf(value) : [Number(value)];

const rule =
  (wanted: string, holds: (numbers: readonly number[]) => boolean): Field['check'] =>
  (value) =>
    holds(numbersIn(value)) ? undefined : wanted;

const POSITIVE = rule('above 0', (numbers) => numbers.every((each) => each > 0));
const NOT_NEGATIVE = rule('0 or more', (numbers) => numbers.every((each) => each >= 0));
const NO_ZEROS = rule('without zeros', (numbers) => !numbers.includes(0));
const NOT_ALL_ZEROS = rule('other than all zeros', (numbers) => Math.hypot(...numbers) > 1e-9);

const double = (value: number, check?: Field['check']): Field => ({ value, type: 'double', check });
const vector = (value: Vec3, check?: Field['check']): Field => ({ value, type: 'vec3', check });
const flag = (value: boolean): Field => ({ value, type: 'boolean' });
const oneOf = (...choices: string[]): Field => ({ value: choices[0], choices });
const TEXT: Field = { value: '', type: 'string' };
const PATH: Field = { ...TEXT, path: true };
const SCALE = vector([1, 1, 1], NO_ZEROS);
const GRAVITY = vector([0, -9.8, 0]);
const ORIGINS = oneOf('asset_local', 'COM');

const withUserDefined = (fields: Schema['fields'], groups?: Schema['groups']): Schema => ({
  fields,
  groups: { ...groups, user_defined: {} },
});

const BODY = {
  render_asset: PATH,
  collision_asset: PATH,
  collision_asset_size: SCALE,
  up: vector(Y_AXIS, NOT_ALL_ZEROS),
  front: vector(FORWARD, NOT_ALL_ZEROS),
  scale: SCALE,
  units_to_meters: double(1, POSITIVE),
  is_collidable: flag(true),
  margin: double(0.04),
  friction_coefficient: double(0.5, NOT_NEGATIVE),
  rolling_friction_coefficient: double(0, NOT_NEGATIVE),
  spinning_friction_coefficient: double(0, NOT_NEGATIVE),
  restitution_coefficient: double(0.1, NOT_NEGATIVE),
  shader_type: oneOf('material', 'flat', 'phong', 'pbr'),
  /** The older, opposite, form of `force_flat_shading`. */
  requires_lighting: flag(true),
};

const OBJECT = withUserDefined({
  ...BODY,
  force_flat_shading: flag(false),
  COM: vector(ORIGIN),
  semantic_id: { value: 0, type: 'integer', check: NOT_NEGATIVE },
  mass: double(1, NOT_NEGATIVE),
  inertia: vector(ORIGIN, NOT_NEGATIVE),
  linear_damping: double(0.2, NOT_NEGATIVE),
  angular_damping: double(0.2, NOT_NEGATIVE),
  use_bounding_box_for_collision: flag(false),
  join_collision_meshes: flag(false),
});

const STAGE = withUserDefined({
  ...BODY,
  force_flat_shading: flag(true),
  origin: vector(ORIGIN),
  gravity: GRAVITY,
  nav_asset: PATH,
  semantic_asset: PATH,
  semantic_descriptor_filename: PATH,
});

const LIGHT = withUserDefined({
  type: oneOf('point', 'directional', 'spot'),
  position: vector(ORIGIN),
  direction: vector([0, -1, 0]),
  color: vector([1, 1, 1]),
  intensity: double(1),
  position_model: oneOf('global', 'camera', 'object'),
});

const LIGHTING = withUserDefined(
  { positive_intensity_scale: double(1), negative_intensity_scale: double(1) },
  { lights: { each: LIGHT } },
);

const PHYSICS = withUserDefined({
  physics_simulator: TEXT,
  timestep: double(0.008, POSITIVE),
  gravity: GRAVITY,
  friction_coefficient: double(0.4, NOT_NEGATIVE),
  restitution_coefficient: double(0.1, NOT_NEGATIVE),
});

const INSTANCE = withUserDefined({
  template_name: TEXT,
  translation: vector(ORIGIN),
  rotation: { value: NO_ROTATION, type: 'quaternion', check: NOT_ALL_ZEROS },
  motion_type: oneOf('STATIC', 'KINEMATIC', 'DYNAMIC'),
  uniform_scale: double(1, NO_ZEROS),
  non_uniform_scale: SCALE,
  translation_origin: ORIGINS,
});

const SCENE_INSTANCE = withUserDefined(
  {
    translation_origin: ORIGINS,
    default_lighting: TEXT,
    navmesh_instance: TEXT,
    semantic_scene_instance: TEXT,
  },
  {
    stage_instance: INSTANCE,
    object_instances: { each: INSTANCE },
    articulated_object_instances: { each: INSTANCE },
  },
);

const SEARCH_PATHS: Schema = { each: { each: 'path' } };

const section = (attributes: Schema): Schema => ({
  groups: {
    default_attributes: attributes,
    paths: SEARCH_PATHS,
    configs: {
      each: { fields: { original_file: PATH, template_handle: TEXT }, groups: { attributes } },
    },
  },
});

const SCENE_DATASET = withUserDefined(undefined, {
  stages: section(STAGE),
  objects: section(OBJECT),
  articulated_objects: section({}),
  light_setups: section(LIGHTING),
  scene_instances: section(SCENE_INSTANCE),
  navmesh_instances: { each: 'path' },
  semantic_scene_descriptor_instances: { ...section({}), each: 'path' },
});

/** Each kind of Habitat config, with the ending of its files' names. */
export const KINDS = {
  object: { ending: '.object_config.json', schema: OBJECT },
  stage: { ending: '.stage_config.json', schema: STAGE },
  lighting: { ending: '.lighting_config.json', schema: LIGHTING },
  physics: { ending: '.physics_config.json', schema: PHYSICS },
  scene_instance: { ending: '.scene_instance.json', schema: SCENE_INSTANCE },
  scene_dataset: { ending: '.scene_dataset_config.json', schema: SCENE_DATASET },
  other: { ending: '.json', schema: {} },
} as const satisfies Record<string, { ending: string; schema: Schema }>;

export type ConfigKind = keyof typeof KINDS;

/** By the ending of a file's name. Undefined unless it is JSON. */
export function kindOf(fileName: string): ConfigKind | undefined {
  const name = fileName.toLowerCase();
  return (Object.keys(KINDS) as ConfigKind[]).find((kind) => name.endsWith(KINDS[kind].ending));
}

/** A path without the ending that gives its kind, or else without its extension. */
export function withoutEnding(path: string): string {
  const kind = kindOf(path);
  return kind ? path.slice(0, -KINDS[kind].ending.length) : path.replace(/\.[a-z]\w*$/i, '');
}
