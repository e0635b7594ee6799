// Takes the decoders that ship inside three.js's package, and writes each as one module that needs no bundler set-up.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { rollup } from 'rollup';
import ts from 'typescript';

const three = join(dirname(createRequire(import.meta.url).resolve('three')), '..');
const textures = new URL('../src/textures/', import.meta.url);

function write(name, notice, code) {
  mkdirSync(new URL('generated/', textures), { recursive: true });
  const head = `/* eslint-disable */\n// @ts-nocheck\n/*! ${notice} */\n`;
  writeFileSync(new URL(`generated/${name}.ts`, textures), head + code);
}

// Gzipped first, base64 costs a download next to nothing.
const constant = (name, data) =>
  `export const ${name}: string = '${gzipSync(data, { level: 9 }).toString('base64')}';\n`;

/** The EXR reader's `while` loops can spin for ever on a damaged file, so each gets a limit to its turns. */
function boundLoops(code) {
  const source = ts.createSourceFile('exr.js', code, ts.ScriptTarget.Latest, true);
  const loops = [];
  const visit = (node) => void (ts.isWhileStatement(node) && loops.push(node), ts.forEachChild(node, visit));
  visit(source);
  return loops.reduceRight((text, loop) => {
    const head = `for (let turns = 0; mayTurn(++turns) && (${loop.expression.getText()}); ) `;
    return text.slice(0, loop.getStart()) + head + text.slice(loop.statement.getStart());
  }, code);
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
    `${boundLoops(code.replace('export { parse };', ''))}
let mostTurns = 0;
function mayTurn(turns) {
  if (turns > mostTurns) throw new RangeError();
  return true;
}
export function parseExr(file: ArrayBuffer): { data: Uint16Array } {
  // Each loop goes through the file's bytes, or through a table of 16 bits.
  mostTurns = file.byteLength + 2 ** 17;
  return parse(file);
}\n`,
  );
}

function writeZstandard() {
  const script = readFileSync(join(three, 'examples/jsm/libs/zstddec.module.js'), 'utf8');
  const notice = `The Zstandard decoder. Copyright Meta Platforms, Inc. and affiliates.
Licensed under the BSD licence: https://github.com/facebook/zstd/blob/dev/LICENSE`;
  write('zstandard', notice, constant('wasm', Buffer.from(/AGFzbQ[\w+/=]+/.exec(script)[0], 'base64')));
}

const basisNotice = `The Basis Universal transcoder. Copyright Binomial LLC.
Licensed under the Apache License, Version 2.0: https://www.apache.org/licenses/LICENSE-2.0
Its JavaScript is changed to need neither Node nor eval.`;
const readBasis = (extension) => readFileSync(join(three, `examples/jsm/libs/basis/basis_transcoder.${extension}`));

// Emscripten's bindings write the source of each call's wrapper, which takes 'unsafe-eval'. These do the same by closures.
const glueEdits = [
  [
    /var closureArgs=\[humanName.*?\(\.\.\.closureArgs\);/,
    `var invokerFn = function (...given) {
      const destructors = needsDestructorStack ? [] : null;
      const types = argTypes.slice(isClassMethodFunc ? 1 : 2);
      const values = isClassMethodFunc ? [this, ...given] : given;
      const wired = types.map((type, index) => type.toWireType(destructors, values[index]));
      const result = cppInvokerFunc(cppTargetFunc, ...wired);
      if (destructors) runDestructors(destructors);
      else types.forEach((type, index) => type.destructorFunction?.(wired[index]));
      return returns ? argTypes[0].fromWireType(result) : undefined;
    };`,
  ],
  [
    /var functionBody=`return function \(obj.*?newFunc\(Function,params\)\(\.\.\.args\);/,
    `var invokerFunction = function (self, callee, destructors, pointer) {
      const values = types.map((type) => type.readValueFromPointer((pointer += type.argPackAdvance) - type.argPackAdvance));
      const result = kind === 1 ? new callee(...values) : callee.apply(self, values);
      return retType.isVoid ? undefined : emval_returnValue(retType, destructors, result);
    };`,
  ],
  // We hand it the WebAssembly, so it need not look for files.
  [/var ENVIRONMENT_IS_NODE=.*?;/, 'var ENVIRONMENT_IS_NODE=false;'],
  [/if\(ENVIRONMENT_IS_NODE\)\{var fs=.*?else\{\}(?=var out=)/, ''],
  [/var _scriptName = .*\n.*__filename.*\n/, ''],
  [/if \(typeof exports === 'object'.*/s, ''],
];

function basisGlue() {
  let glue = readBasis('js').toString();
  for (const [old, replacement] of glueEdits) {
    const edited = glue.replace(old, () => replacement);
    if (edited === glue) throw new Error(`The Basis Universal transcoder has changed, and no longer holds ${old}.`);
    glue = edited;
  }
  return `${glue}\nexport const createBasis: (settings: object) => Promise<unknown> = BASIS;\n`;
}

async function writeBasis() {
  write('basis-glue', basisNotice, basisGlue());
  const typescript = {
    name: 'typescript',
    resolveId: (id, importer) => importer && join(dirname(importer), id.replace(/js$/, 'ts')),
    transform: (code) => ts.transpile(code, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 }),
  };
  const bundle = await rollup({ input: fileURLToPath(new URL('basis/worker.ts', textures)), plugins: [typescript] });
  const [{ code }] = (await bundle.generate({ format: 'iife' })).output;
  write('basis-files', basisNotice, constant('wasm', readBasis('wasm')) + constant('worker', code));
}

await writeExr();
writeZstandard();
await writeBasis();
