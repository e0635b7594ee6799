export { writeGlb, type GlbOptions } from './write/write-glb.js';
