// What compile-programs.js compiles. Each entry becomes src/<folder>/generated/<name>.ts, from files under glsl/.

const models = ['unlit', 'lambert', 'blinn-phong', 'metallic-roughness'];
const macro = (name) => name.toUpperCase().replace('-', '_');
const surface = { folder: 'materials', files: ['programs/surface.vert', 'programs/surface.frag'] };
const cards = ['spheres', 'flat-spheres', 'cylinders', 'circles', 'curves', 'polylines'];
const effects = 'output bloom bloom-down bloom-up fxaa horizons occlusion outline outline-rows'.split(' ');

export const programs = [
  ...models.flatMap((model) => [
    { ...surface, name: model, defines: { [macro(model)]: 1 } },
    { ...surface, name: `textured-${model}`, defines: { [macro(model)]: 1, TEXTURED: 1 } },
    { ...surface, name: `textured-${model}-no-cutoff`, defines: { [macro(model)]: 1, TEXTURED: 1, NO_CUTOFF: 1 } },
  ]),
  ...Object.entries({
    'full-unlit': { UNLIT: 1 },
    'full-unlit-textured': { UNLIT: 1, TEXTURED: 1 },
    'full-plain': {},
    'full-textured': { TEXTURED: 1 },
    'full-detailed': { TEXTURED: 1, METALLIC_ROUGHNESS: 1 },
  }).map(([name, defines]) => ({ ...surface, folder: 'lighting', name, defines: { ...defines, FULL_LIGHTING: 1 } })),
  ...['physical', 'sky'].map((name) => ({ folder: 'lighting', name, files: [`programs/${name}.glsl`] })),
  ...['capture', 'prefilter'].map((name) => ({ folder: 'lighting', name, files: [`programs/${name}.frag`] })),
  { folder: 'player', name: 'copy', files: ['programs/copy.frag'] },
  { folder: 'post', name: 'copy', files: ['programs/copy.frag'] },
  ...effects.map((name) => ({ folder: 'post', name, files: [`post/${name}.frag`] })),
  { folder: 'animation', name: 'skin', files: ['kernels/skin.comp'] },
  { folder: 'animation', name: 'skin-tangents', files: ['kernels/skin.comp'], defines: { TANGENTS: 1 } },
  ...cards.map((name) => ({ folder: 'impostors', name, files: [`impostors/${name}.glsl`] })),
  { folder: 'impostors', name: 'billboards', files: ['impostors/sprites.glsl'] },
  { folder: 'impostors', name: 'particles', files: ['impostors/sprites.glsl'], defines: { PARTICLES: 1 } },
  { folder: 'impostors', name: 'emitter', files: ['kernels/emitter.comp'] },
];
