/**
 * Shapes with logos: objects that are made of two simpler ones. This module stays apart so that
 * naming them does not load three.
 */

/** All are of one pale colour. */
export const LOGO_SHAPES = ['cube', 'disk', 'cylinder', 'sphere', 'plain_mug'] as const;

export type LogoShape = (typeof LOGO_SHAPES)[number];

const DESIGNS = ['sun', 'wave'] as const;

export type LogoDesign = (typeof DESIGNS)[number];

/** On a plane, on the sphere, and on an upright wall: level, or turned a quarter anticlockwise. */
const LIES = ['flat', 'round', 'horz', 'vert'] as const;

export type LogoLie = (typeof LIES)[number];

export interface Logo {
  readonly design: LogoDesign;
  readonly lie: LogoLie;
}

export interface LogoObject {
  readonly shape: LogoShape;
  readonly logo?: Logo;
}

const LIES_ON: Readonly<Record<LogoShape, readonly LogoLie[]>> = {
  cube: ['flat'],
  disk: ['flat'],
  cylinder: ['horz', 'vert'],
  sphere: ['round'],
  plain_mug: ['horz', 'vert'],
};

const logosThatLie = (lies: readonly LogoLie[]): Logo[] =>
  DESIGNS.flatMap((design) => lies.map((lie) => ({ design, lie })));

const partName = ({ design, lie }: Logo): string => `${design}_${lie}`;

function objectName({ shape, logo }: LogoObject): string {
  if (!logo) return shape;
  return `${shape}_${LIES_ON[shape].length > 1 ? partName(logo) : logo.design}`;
}

export const LOGOS_BY_NAME: ReadonlyMap<string, Logo> = new Map(
  logosThatLie(LIES).map((logo) => [partName(logo), logo]),
);

export const LOGO_OBJECTS_BY_NAME: ReadonlyMap<string, LogoObject> = new Map(
  LOGO_SHAPES.flatMap((shape): LogoObject[] => [
    { shape },
    ...logosThatLie(LIES_ON[shape]).map((logo) => ({ shape, logo })),
  ]).map((object) => [objectName(object), object]),
);

/** The logos as objects of their own: open sheets that face +Z, bent as on their carriers. */
export const LOGO_PARTS: readonly string[] = [...LOGOS_BY_NAME.keys()];

/** The five bare shapes, and the fourteen that carry a logo on their side towards +Z. */
export const LOGO_OBJECTS: readonly string[] = [...LOGO_OBJECTS_BY_NAME.keys()];

/** Each object's shape, then its logo part if it has one. A bare shape is its own only child. */
export const LOGO_CHILDREN: ReadonlyMap<string, readonly string[]> = new Map(
  [...LOGO_OBJECTS_BY_NAME].map(([name, { shape, logo }]) => [
    name,
    logo ? [shape, partName(logo)] : [shape],
  ]),
);
