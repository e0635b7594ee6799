export { cameraRay, pointerRay } from './picking/camera-ray.js';
export { pick, type Hit, type PickOptions } from './picking/pick.js';
