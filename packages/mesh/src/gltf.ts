export { readGltf } from './formats/gltf/read-gltf.js';
