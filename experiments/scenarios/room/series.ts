export { openSeries } from '../objects/series.js';
