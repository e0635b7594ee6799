export type { ReadOptions, ReadProgress } from './io/reading.js';
export { loadModel, type LoadOptions } from './loading/load-model.js';
export { readModel } from './loading/read-model.js';
