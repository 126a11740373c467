// A plug-in is a file with a default export. As .mjs it loads without being compiled.
export { tapPlugin as default } from './taps.js';
