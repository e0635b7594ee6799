// Builds the package in the working directory. Its entry points are those of its `exports`.
import { readFileSync, rmSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import typescript from '@rollup/plugin-typescript';
import ts from 'typescript';
import { dropAssignedFields } from './scripts/transforms/drop-assigned-fields.js';
import { inlineConstants } from './scripts/transforms/inline-constants.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

const leaves = (value) => (typeof value === 'string' ? [value] : Object.values(value).flatMap(leaves));
const entries = leaves(manifest.exports).flatMap((path) => /^\.\/dist\/(.+)\.js$/.exec(path)?.[1] ?? []);

// What an app's minifier cannot know to be safe.
const transformers = { before: [{ type: 'program', factory: inlineConstants }], after: [dropAssignedFields] };

const compilerOptions = { module: 'NodeNext' };
// The plugin asks without the options, and would then read the CommonJS types of a package that has both kinds.
const getModeForResolutionAtIndex = (file, index) =>
  ts.getModeForResolutionAtIndex(file, index, { module: ts.ModuleKind.NodeNext });

export default {
  input: Object.fromEntries(entries.map((entry) => [entry, `src/${entry}.ts`])),
  // One output file for each source file, so that bundlers drop what an app leaves unused.
  output: { dir: 'dist', format: 'es', preserveModules: true, preserveModulesRoot: 'src' },
  external: (id) => !id.startsWith('.') && !isAbsolute(id) && !id.startsWith('src/'),
  plugins: [
    { name: 'clean', buildStart: () => rmSync('dist', { recursive: true, force: true }) },
    // The plugin overrides a `module` that the tsconfig only inherits.
    typescript({
      noEmitOnError: true,
      compilerOptions,
      transformers,
      typescript: { ...ts, getModeForResolutionAtIndex },
    }),
  ],
};
