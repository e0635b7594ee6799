export { KeyboardControls, type KeyboardControlsOptions } from './controls/keyboard-controls.js';
export { OrbitControls, type OrbitControlsOptions } from './controls/orbit-controls.js';
export type { ControlsOptions } from './controls/spherical-controls.js';
export { frame, type FrameOptions } from './controls/frame.js';
export { Label, type LabelOptions } from './controls/label.js';
