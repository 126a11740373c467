import type { Units, UpAxis } from '../../../frameworks/simulator/mesh.js';

export {
  LOGO_CHILDREN,
  LOGO_OBJECTS,
  LOGO_PARTS,
  LOGO_SHAPES,
} from '../../../frameworks/simulator/generated/logo-set.js';
export { GENERATED_OBJECTS } from '../../../frameworks/simulator/generated/names.js';

/** What the user says of a mesh. It overrides the mesh's Habitat config. */
export interface StatedFrame {
  readonly units?: Units;
  readonly up?: UpAxis;
}

export interface FileSource extends StatedFrame {
  readonly kind: 'file';
  readonly name: string;
  readonly path: string;
  /** The path of the mesh's Habitat object config, if it has one. */
  readonly config?: string;
}

/** Where an object's mesh comes from. It is plain JSON, so that it can be sent to a worker. */
export type ObjectSource = FileSource | { readonly kind: 'generated'; readonly name: string };
