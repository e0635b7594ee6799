export { Billboards } from './impostors/billboards.js';
export { Emitter } from './impostors/emitter.js';
export { Palette } from './impostors/palette.js';
export { Particles } from './impostors/particles.js';
export { Polylines, type Polyline } from './impostors/polylines.js';
export { Simulation } from './impostors/simulation.js';
export { Cylinders, FlatSpheres, Spheres } from './impostors/solids.js';
export { Circles, Curves } from './impostors/strokes.js';

export type { BillboardItem } from './impostors/billboards.js';
export type { ImpostorOptions } from './impostors/card-mesh.js';
export type { EmitterOptions } from './impostors/emitter.js';
export type { Items, ItemSource } from './impostors/items.js';
export type { PaletteEntry } from './impostors/palette.js';
export type { ParticleState, SimulationOptions } from './impostors/simulation.js';
export type { CylinderItem, CylindersOptions, SphereItem, SpheresOptions } from './impostors/solids.js';
export type { SpriteOptions } from './impostors/sprite-look.js';
export type { CircleItem, CurveItem, StrokeOptions } from './impostors/strokes.js';
