import biprism from '@biprism/rollup-plugin';
import { defineConfig } from 'vite';
import { course } from './course-plugin.js';

export default defineConfig({
  // Relative URLs, so that the site works under any path.
  base: './',
  appType: 'mpa',
  plugins: [biprism(), course(`${import.meta.dirname}/src`)],
  build: { target: 'es2022', modulePreload: { polyfill: false } },
});
