import { section } from '../schema-parts.js';

export const omniglotSchema = section({});
