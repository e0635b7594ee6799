export { generateLods, type LodOptions } from './process/lods.js';
export { optimizeOrder, type OrderOptions } from './process/order.js';
export { computeTangents, type TangentOptions } from './process/tangents.js';
