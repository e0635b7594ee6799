// naga-wasm declares a newer Node than it needs, so users cannot depend on it. Its files ship in dist/naga instead.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createRequire } from 'node:module';
import base from '../../rollup.config.js';

const naga = join(dirname(createRequire(import.meta.url).resolve('naga-wasm/naga_bg.wasm')), '../..');
const code = ['index.js', 'node.js', 'version.js', 'wasm/naga.js', 'wasm/naga_bg.wasm'];

const shipNaga = {
  name: 'ship-naga',
  resolveId(id, importer) {
    if (id !== 'naga-wasm') return null;
    return { id: `./naga/${importer.endsWith('node.ts') ? 'node' : 'index'}.js`, external: 'absolute' };
  },
  generateBundle() {
    // Only now, so that a failed build leaves the last good one in place.
    rmSync('dist', { recursive: true, force: true });
    const ship = (name, source) => this.emitFile({ type: 'asset', fileName: `naga/${name}`, source });
    for (const name of code) {
      const bytes = readFileSync(join(naga, 'dist', name));
      ship(name, name.endsWith('.js') ? bytes.toString().replace(/^\/\/# sourceMappingURL=.*/m, '') : bytes);
    }
    for (const name of readdirSync(naga)) if (name.startsWith('LICENSE')) ship(name, readFileSync(join(naga, name)));
    ship(
      'NOTICE',
      'This folder holds naga-wasm 30.1.0, a WebAssembly build of naga, under the MIT or Apache-2.0 licence.\n',
    );
  },
};

export default {
  ...base,
  // A few chunks, since each module that Node loads slows every check.
  output: { dir: 'dist', format: 'es', chunkFileNames: '[name].js', hoistTransitiveImports: false },
  external: (id) => id !== 'naga-wasm' && base.external(id),
  // The parser's files call each other as the grammar's rules do.
  onwarn: (warning, warn) => warning.code === 'CIRCULAR_DEPENDENCY' || warn(warning),
  makeAbsoluteExternalsRelative: false,
  plugins: [shipNaga, ...base.plugins.filter(({ name }) => name !== 'clean')],
};
