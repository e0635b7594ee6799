import { WebGPURenderer } from 'three/webgpu';
import { canvas, report } from './report.js';
import { camera, scene } from './three-box.js';

const renderer = new WebGPURenderer({ canvas, antialias: false, alpha: false });
renderer.init().then(() => report(() => renderer.render(scene, camera)));
