// For Biprism's own packages alone, which are released together with this one. Not a public API.
export { deformPart, jointMatrices } from './model/flatten.js';
export { forEachInstance, instanceCount } from './model/instances.js';
export { limitWeights } from './model/limit-weights.js';
export { nodeTargetOf, pathOf, valueAt, withValue } from './model/pointers.js';
export { poseOf } from './model/pose.js';
export { findNamed, materialIn, nodesInScene, shownNodes } from './model/select.js';
export { keyAt, sampleKeys, sampleTracks, trackAt, turnToward, type Track } from './model/sample.js';
export { attributeForInput } from './vertex/input-names.js';
export { checkImageSize, imageSize, maxImageBytes } from './images/image-size.js';
export { flipRows } from './images/pixels.js';
export { decodeTga, isTga } from './images/tga.js';
export { collect, download, request } from './io/download.js';
export { imageType } from './io/image-type.js';
export { MeshError, reasonOf } from './io/mesh-error.js';
