// What compile-programs.js compiles. Each entry becomes src/<folder>/generated/<name>.ts, from files under glsl/.

const models = ['unlit', 'lambert', 'blinn-phong', 'metallic-roughness'];
const macro = (name) => name.toUpperCase().replace('-', '_');
const surface = { folder: 'materials', files: ['programs/surface.vert', 'programs/surface.frag'] };

export const programs = [
  ...models.map((model) => ({ ...surface, name: model, defines: { [macro(model)]: 1 } })),
  ...models.map((model) => ({ ...surface, name: `textured-${model}`, defines: { TEXTURED: 1, [macro(model)]: 1 } })),
  { folder: 'animation', name: 'skin', files: ['kernels/skin.comp'] },
  { folder: 'animation', name: 'skin-tangents', files: ['kernels/skin.comp'], defines: { TANGENTS: 1 } },
];
