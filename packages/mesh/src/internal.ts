// For Biprism's own packages alone, which are released together with this one. Not a public API.
export { limitWeights } from './model/limit-weights.js';
export { keyAt, sampleTracks, trackAt, turnToward, type Track } from './model/sample.js';
export { attributeForInput } from './vertex/input-names.js';
