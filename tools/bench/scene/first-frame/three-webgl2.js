import { WebGLRenderer } from 'three';
import { canvas, report } from './report.js';
import { camera, scene } from './three-box.js';

const renderer = new WebGLRenderer({ canvas, antialias: false });
report(() => renderer.render(scene, camera));
