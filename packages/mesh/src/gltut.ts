export { readGltutMesh } from './formats/gltut/read-mesh.js';
