import base from '../../rollup.config.js';

// A few chunks, since each module that Node loads slows a cached check. The page's code stands alone.
export default {
  ...base,
  input: {
    run: 'src/run.ts',
    'check-worker': 'src/check/worker.ts',
    'page/draw': 'src/render/page/draw.ts',
    'page/check': 'src/check/browser/page.ts',
  },
  output: { dir: 'dist', format: 'es', chunkFileNames: '[name].js', hoistTransitiveImports: false },
};
