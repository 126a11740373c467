import { section } from '../schema-parts.js';

export const framesSchema = section({});
