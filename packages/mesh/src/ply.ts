export { readPly } from './formats/ply/read-ply.js';
