/** Habitat's built-in solids, with their semantic ids. It stays apart so as not to load three. */
export const PRIMITIVES = {
  capsule3DSolid: 101,
  coneSolid: 102,
  cubeSolid: 103,
  cylinderSolid: 104,
  icosphereSolid: 105,
  uvSphereSolid: 106,
} as const;

export type Primitive = keyof typeof PRIMITIVES;

/** The solid that a name such as `icosphereSolid_subdivs_1` asks for, unless it is a file's. */
export function primitiveOf(name: string): Primitive | undefined {
  const [solid] = name.split('_', 1);
  const isFile = /[/\\]|\.[a-z]+$/i.test(name);
  return Object.hasOwn(PRIMITIVES, solid) && !isFile ? (solid as Primitive) : undefined;
}
