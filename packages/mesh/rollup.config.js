import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import shared from '../../rollup.config.js';

const read = (file) => readFileSync(createRequire(import.meta.url).resolve(`draco3dgltf/${file}`));

// Draco's package finds its WebAssembly through Node's file system. As one ES module it needs no bundler set-up.
const dracoModule = () => `/*! The Draco decoder, from draco3dgltf. Copyright The Draco Authors.
 * Licensed under the Apache License, Version 2.0: https://www.apache.org/licenses/LICENSE-2.0
 * Changed only by this wrapper. */
export function createDecoder() {
const globalThis = {}, require = undefined, exports = undefined, module = undefined, define = undefined;
${read('draco_decoder_gltf_nodejs.js')}
const binary = atob('${read('draco_decoder_gltf.wasm').toString('base64')}');
return DracoDecoderModule({ wasmBinary: Uint8Array.from(binary, (letter) => letter.charCodeAt(0)) });
}
`;

const draco = {
  name: 'draco',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'draco-decoder.js', source: dracoModule() });
  },
};

export default { ...shared, plugins: [...shared.plugins, draco] };
