export { readObj } from './formats/obj/read-obj.js';
