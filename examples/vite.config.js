import { join } from 'node:path';
import biprism from '@biprism/rollup-plugin';
import { defineConfig } from 'vite';
import { course } from './plugin/course.js';

/** The gallery's configuration, with every example or `only` some. */
export const gallery = (only) =>
  defineConfig({
    root: import.meta.dirname,
    // Relative URLs, so that the site works under any path.
    base: './',
    appType: 'mpa',
    plugins: [biprism(), course(import.meta.dirname, only)],
    build: {
      target: 'es2022',
      modulePreload: { polyfill: false },
      // Both are for glslang.js, which loads at the first edit.
      chunkSizeWarningLimit: 2500,
      rolldownOptions: {
        input: ['index.html', 'paste.html', 'self-test.html', 'three.html'].map((page) =>
          join(import.meta.dirname, page),
        ),
        checks: { commonJsVariableInEsm: false },
      },
    },
  });

export default gallery();
