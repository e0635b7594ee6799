import { createCompiler } from '@biprism/shader';

const compiler = await createCompiler();
console.log(JSON.stringify(compiler.compile(['tinted.glsl']).program));
