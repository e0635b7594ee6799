// Types for shader and mesh imports. Add "@biprism/rollup-plugin/client" to `types` in tsconfig.json.
// An import with `?with=` ends in a shader's name too, so these cover it.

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
