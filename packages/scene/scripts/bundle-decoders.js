// Takes the decoders that ship inside three.js's package, and writes each as one module that needs no bundler set-up.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { rollup } from 'rollup';

const three = join(dirname(createRequire(import.meta.url).resolve('three')), '..');
const textures = new URL('../src/textures/', import.meta.url);

function write(name, notice, code) {
  mkdirSync(new URL('generated/', textures), { recursive: true });
  const head = `/* eslint-disable */\n// @ts-nocheck\n/*! ${notice} */\n`;
  writeFileSync(new URL(`generated/${name}.ts`, textures), head + code);
}

async function writeExr() {
  const modules = {
    entry: `import { EXRLoader } from ${JSON.stringify(join(three, 'examples/jsm/loaders/EXRLoader.js'))};
      function parse(file) { return new EXRLoader().parse(file); }
      export { parse };`,
    // The little of three.js that the loader touches.
    three: `export * from ${JSON.stringify(join(three, 'src/constants.js'))};
      import { fromHalf } from '@biprism/device/backend';
      import { toFiniteHalf } from '../half.js';
      export class DataTextureLoader {}
      export const DataUtils = { toHalfFloat: toFiniteHalf, fromHalfFloat: fromHalf };`,
  };
  const bundle = await rollup({
    input: 'entry',
    external: ['@biprism/device/backend', '../half.js'],
    makeAbsoluteExternalsRelative: false,
    plugins: [{ name: 'modules', resolveId: (id) => (id in modules ? id : null), load: (id) => modules[id] }],
  });
  const [{ code }] = (await bundle.generate({ format: 'es' })).output;
  const notice = `The EXR reader of three.js, with fflate (MIT, Copyright Arjun Barrett).\n${readFileSync(join(three, 'LICENSE'))}`;
  write(
    'exr',
    notice,
    `${code.replace('export { parse };', '')}
export const parseExr: (file: ArrayBuffer) => { data: Uint16Array } = parse;\n`,
  );
}

await writeExr();
