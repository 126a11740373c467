export { plan } from '../objects/plan.js';
