// Types for shader and mesh imports. Add "@biprism/rollup-plugin/client" to `types` in tsconfig.json.
// An import with `?with=` ends in a shader's name too, so these cover it. One with `?define=` can end in a target.

declare module '*.vert' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.vs' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.vsh' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.vertexshader' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.glslv' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.frag' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.fs' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.fsh' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.fragmentshader' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.glslf' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.geom' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.gs' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.gsh' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.geometryshader' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.glslg' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.comp' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.cs' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*.glsl' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

// A mesh's default export is the URL of its packed GLB.

declare module '*?target=biprism' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*&target=biprism' {
  const program: import('@biprism/device').CompiledProgram;
  export default program;
}

declare module '*?target=webgpu' {
  const program: import('@biprism/shader').StandaloneModule<'webgpu'>;
  export const wgsl: typeof program.wgsl;
  export const reflection: typeof program.reflection;
  export const bindGroupLayouts: typeof program.bindGroupLayouts;
  export const attributes: typeof program.attributes;
  export const blocks: typeof program.blocks;
  export default program;
}

declare module '*&target=webgpu' {
  export * from '*?target=webgpu';
  export { default } from '*?target=webgpu';
}

declare module '*?target=webgl2' {
  const program: import('@biprism/shader').StandaloneModule<'webgl2'>;
  export const vertex: typeof program.vertex;
  export const fragment: typeof program.fragment;
  export const reflection: typeof program.reflection;
  export const blocks: typeof program.blocks;
  export default program;
}

declare module '*&target=webgl2' {
  export * from '*?target=webgl2';
  export { default } from '*?target=webgl2';
}

declare module '*.obj' {
  const url: string;
  export default url;
}

declare module '*.ply' {
  const url: string;
  export default url;
}

declare module '*.stl' {
  const url: string;
  export default url;
}

declare module '*.gltf' {
  const url: string;
  export default url;
}

declare module '*.glb' {
  const url: string;
  export default url;
}

declare module '*?mesh' {
  const url: string;
  export default url;
}

declare module '*?lods' {
  const url: string;
  export default url;
}

declare module '*?tangents' {
  const url: string;
  export default url;
}

declare module '*&lods' {
  const url: string;
  export default url;
}

declare module '*&tangents' {
  const url: string;
  export default url;
}

// The URL of an encoded image, or of a mesh whose images are encoded. `texture` comes last in the query.

declare module '*?texture' {
  const url: string;
  export default url;
}

declare module '*&texture' {
  const url: string;
  export default url;
}

declare module '*texture=keep' {
  const url: string;
  export default url;
}

declare module '*texture=webp' {
  const url: string;
  export default url;
}

declare module '*texture=ktx2' {
  const url: string;
  export default url;
}
