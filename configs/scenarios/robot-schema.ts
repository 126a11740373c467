import { section } from '../schema-parts.js';

export const robotSchema = section({});
