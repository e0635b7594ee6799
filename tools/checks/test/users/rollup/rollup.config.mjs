import biprism from '@biprism/rollup-plugin';
import { nodeResolve } from '@rollup/plugin-node-resolve';

export default {
  input: 'main.js',
  output: { dir: 'site/bundle' },
  plugins: [biprism(), nodeResolve({ browser: true })],
};
