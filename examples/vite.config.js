import biprism from '@biprism/rollup-plugin';
import { defineConfig } from 'vite';
import { course } from './course-plugin.js';

/** The gallery's configuration, with every example or `only` some. */
export const gallery = (only) =>
  defineConfig({
    root: import.meta.dirname,
    // Relative URLs, so that the site works under any path.
    base: './',
    appType: 'mpa',
    plugins: [biprism(), course(`${import.meta.dirname}/src`, only)],
    build: { target: 'es2022', modulePreload: { polyfill: false } },
  });

export default gallery();
