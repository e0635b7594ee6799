export { readStl } from './formats/stl/read-stl.js';
