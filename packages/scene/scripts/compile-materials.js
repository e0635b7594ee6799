// Compiles the ready materials into src/materials/generated, so that the package ships no compiler.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createCompiler, formatDiagnostic, programModule } from '@biprism/shader';
import { inlineLoads } from './inline-loads.js';
import { nameShortener } from './shorten-names.js';

const models = ['unlit', 'lambert', 'blinn-phong', 'metallic-roughness'];

const sources = ['vert', 'frag'].map((stage) =>
  fileURLToPath(new URL(`../glsl/programs/surface.${stage}`, import.meta.url)),
);
const folder = new URL('../src/materials/generated/', import.meta.url);
const compiler = await createCompiler();
mkdirSync(folder, { recursive: true });

async function shrink(program) {
  const module = programModule(program, { minify: true });
  const { default: small } = await import(`data:text/javascript,${encodeURIComponent(module)}`);
  for (const stages of [small.wgsl, small.glsl]) {
    for (const stage in stages) stages[stage] = inlineLoads(stages[stage]);
  }
  const shorten = nameShortener(small);
  for (const stages of [small.wgsl, small.glsl]) for (const stage in stages) stages[stage] = shorten(stages[stage]);
  return small;
}

for (const name of models.flatMap((model) => [model, `textured-${model}`])) {
  const macros = name.toUpperCase().split(/(?<=TEXTURED)-/);
  const defines = Object.fromEntries(macros.map((macro) => [macro.replace('-', '_'), 1]));
  const { program, diagnostics } = compiler.compile(sources, { defines });
  for (const diagnostic of diagnostics) console.error(`${name}: ${formatDiagnostic(diagnostic)}`);
  if (!program) process.exit(1);
  const json = JSON.stringify(await shrink({ ...program, name }));
  const header = "import type { CompiledProgram } from '@biprism/device';";
  writeFileSync(new URL(`${name}.ts`, folder), `${header}\nexport default ${json} as CompiledProgram;\n`);
}
