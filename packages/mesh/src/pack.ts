export { packModel, type PackedModel, type PackOptions } from './packing/pack-model.js';
