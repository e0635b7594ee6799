// Compiles the package's own GLSL, so that it ships no compiler. Arguments, if any, name the folders to compile.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createCompiler, formatDiagnostic, programModule } from '@biprism/shader';
import { programs } from './programs.js';

const chosen = process.argv.slice(2);
const compiler = await createCompiler();

async function shrink(program) {
  const module = programModule(program, { minify: true });
  return (await import(`data:text/javascript,${encodeURIComponent(module)}`)).default;
}

/**
 * No other engine draws these programs, and the slots of products serve only one that takes the model matrix by itself.
 */
function withoutIdleSlots(program) {
  const { slots, reflection } = program;
  const takesModel = reflection.blocks[0].members.some(({ name }) => name === 'model');
  const idle = takesModel ? ['engine'] : ['engine', 'open', 'times', 'close'];
  function keep(list) {
    let skipped = 0;
    return list.flatMap(([name, gap, length]) => {
      const whole = skipped + gap;
      const isIdle = idle.includes(name.split(' ')[0]);
      skipped = isIdle ? whole : 0;
      return isIdle ? [] : [[name, whole, length]];
    });
  }
  const [wgsl, glsl] = [slots.wgsl, slots.glsl].map((stages) =>
    Object.fromEntries(Object.entries(stages).map(([stage, list]) => [stage, keep(list)])),
  );
  return { ...program, slots: { ...slots, wgsl, glsl, products: takesModel ? slots.products : {} } };
}

for (const { folder, name, files, defines } of programs) {
  if (chosen.length > 0 && !chosen.includes(folder)) continue;
  const sources = files.map((file) => fileURLToPath(new URL(`../glsl/${file}`, import.meta.url)));
  const { program, diagnostics } = compiler.compile(sources, { defines });
  for (const diagnostic of diagnostics) console.error(`${name}: ${formatDiagnostic(diagnostic)}`);
  // A warning counts too: it may say that a kernel runs on one backend alone.
  if (!program || diagnostics.length > 0) process.exit(1);
  const json = JSON.stringify(await shrink(withoutIdleSlots({ ...program, name, defines: undefined })));
  const header = "import type { CompiledProgram } from '@biprism/device';";
  const generated = new URL(`../src/${folder}/generated/`, import.meta.url);
  mkdirSync(generated, { recursive: true });
  writeFileSync(new URL(`${name}.ts`, generated), `${header}\nexport default ${json} as CompiledProgram;\n`);
}
