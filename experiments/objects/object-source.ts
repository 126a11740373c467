import type { Units, UpAxis } from '../../frameworks/simulator/mesh.js';

export {
  LOGO_CHILDREN,
  LOGO_OBJECTS,
  LOGO_PARTS,
  LOGO_SHAPES,
} from '../../frameworks/simulator/generated/logo-set.js';
export { GENERATED_OBJECTS } from '../../frameworks/simulator/generated/names.js';

/** Where an object's mesh comes from. It is plain JSON, so that it can be sent to a worker. */
export type ObjectSource =
  | {
      readonly kind: 'file';
      readonly name: string;
      readonly path: string;
      readonly units: Units;
      readonly up: UpAxis;
    }
  | { readonly kind: 'generated'; readonly name: string };
