export { findBottleneck, type BottleneckOptions } from './profiler/find-bottleneck.js';
export { ProfilerOverlay, type ProfilerOverlayOptions } from './profiler/overlay.js';
export { Profiler, type FrameProfile, type PassProfile, type ProfilerOptions } from './profiler/profiler.js';
export type { Bottleneck, BottleneckEvidence } from './profiler/verdict.js';
