import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import shared from '../../rollup.config.js';

const locate = createRequire(import.meta.url).resolve;
const read = (file) => readFileSync(locate(file));

// Draco's package finds its WebAssembly through Node's file system. As one ES module it needs no bundler set-up.
const dracoModule = () => `/*! The Draco decoder, from draco3dgltf. Copyright The Draco Authors.
 * Licensed under the Apache License, Version 2.0: https://www.apache.org/licenses/LICENSE-2.0
 * Changed only by this wrapper. */
export function createDecoder() {
const globalThis = {}, require = undefined, exports = undefined, module = undefined, define = undefined;
${read('draco3dgltf/draco_decoder_gltf_nodejs.js')}
const binary = atob('${read('draco3dgltf/draco_decoder_gltf.wasm').toString('base64')}');
return DracoDecoderModule({ wasmBinary: Uint8Array.from(binary, (letter) => letter.charCodeAt(0)) });
}
`;

const draco = {
  name: 'draco',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'draco-decoder.js', source: dracoModule() });
  },
};

// The XML parser is CommonJS, which Rollup does not read without a plugin. It ships as an ES module too.
const xmlPackage = '@rgrove/parse-xml';
const xmlId = resolve('src/formats/gltut/xml-parser.js');
const xmlModule = () => `/*! From ${xmlPackage}, changed only by this wrapper.
${read(`${xmlPackage}/LICENSE`)}*/
const parser = {};
((module) => {
${read(`${xmlPackage}/dist/browser.js`)
  .toString()
  .replace(/^\/\/# sourceMappingURL=.*/m, '')}
})(parser);
export const { parseXml, XmlElement, XmlError, XmlText } = parser.exports;
`;

const xmlParser = {
  name: 'xml-parser',
  resolveId: (id) => (id === xmlPackage ? xmlId : null),
  load: (id) => (id === xmlId ? xmlModule() : null),
  // No entry's types lead to this file, which alone names the package.
  generateBundle: { order: 'post', handler: (_, bundle) => void delete bundle['formats/gltut/xml.d.ts'] },
};

// The device's two half-float functions are built in, so that this package installs alone.
const deviceEntry = '@biprism/device/backend';
const halfFloats = { name: 'half-floats', resolveId: (id) => (id === deviceEntry ? locate(id) : null) };

export default {
  ...shared,
  input: { ...shared.input, 'encoding/basis-worker': 'src/encoding/basis-worker.ts' },
  external: (id) => id !== xmlPackage && id !== deviceEntry && shared.external(id),
  treeshake: { moduleSideEffects: false },
  plugins: [xmlParser, halfFloats, ...shared.plugins, draco],
};
