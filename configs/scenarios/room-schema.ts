import { section } from '../schema-parts.js';

export const roomSchema = section({});
