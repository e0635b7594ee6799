export { programFormat } from './program.js';
