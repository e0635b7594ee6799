import { resolve } from 'node:path';
import { createFilter } from '@rollup/pluginutils';
import { createCompiler, programFiles, programModule, type Compiler } from '@biprism/shader';
import type { Plugin } from 'vite';
import { bundlerLog } from './bundler-log.js';
import { RecordingHost } from './recording-host.js';
import { isShaderPath, parseShaderId, programId } from './shader-id.js';

/** Settings for every shader in the build. */
export interface BiprismOptions {
  /** Macros, as if by `#define`. */
  readonly defines?: Readonly<Record<string, string | number | boolean>>;
  /** Where `#include` looks after the including file's folder. Relative to Vite's root, or to the working folder. */
  readonly includeDirectories?: readonly string[];
  /** Globs or patterns of files to leave to other plugins. */
  readonly exclude?: string | RegExp | readonly (string | RegExp)[];
  /** Shrinks the generated WGSL and GLSL. Default: on, except in the dev server and in watch mode. */
  readonly minify?: boolean;
}

/**
 * The plugin for Rollup and Vite. A shader file's default export becomes its compiled program.
 *
 * @example
 * export default { plugins: [biprism({ defines: { MAX_LIGHTS: 4 } })] }; // vite.config.js
 *
 * import lit from './lit.frag'; // with lit.vert beside it
 * import flat from './flat.frag?with=./common.vert';
 */
export default function biprism(options: BiprismOptions = {}): { name: string } {
  const accepts = createFilter(undefined, options.exclude);
  const loads = new Map<string, { host: RecordingHost; failed: boolean }>();
  let root = process.cwd();
  let compiler: Promise<Compiler> | undefined;

  // Only `name` is in the public type, so that it suits every version of either bundler.
  const plugin: Plugin = {
    name: 'biprism',
    enforce: 'pre',

    configResolved(config) {
      root = config.root;
    },

    async resolveId(source, importer) {
      const shader = parseShaderId(source);
      if (!shader?.requested.length) return null;
      const [path, ...partners] = await Promise.all(
        [shader.path, ...shader.requested].map(async (file) => {
          const place = `"${file}", in the import "${source}"${importer ? ` of ${importer}` : ''}`;
          if (!isShaderPath(file)) this.error(`${place}, is not a shader. Name a file such as ./common.vert.`);
          const resolved = await this.resolve(file, importer);
          if (!resolved || resolved.external)
            this.error(`Cannot find ${place}. A relative path starts with ./ or ../.`);
          return resolved.id.split('?')[0];
        }),
      );
      return accepts(path) ? programId(path, partners) : null;
    },

    async load(id) {
      const shader = parseShaderId(id);
      if (!shader || !accepts(shader.path) || !shader.partners.every(isShaderPath)) return null;
      const host = new RecordingHost();
      // Another plugin's virtual module, or a URL for the dev server to refuse.
      if (!host.readFile(shader.path)) return null;

      const includeDirectories = options.includeDirectories?.map((folder) => resolve(root, folder));
      const settings = { defines: options.defines, includeDirectories, host };
      const files = shader.partners.length ? [shader.path, ...shader.partners] : programFiles(shader.path, settings);
      const { program, diagnostics } = (await (compiler ??= createCompiler())).compile(files, settings);

      loads.set(id, { host, failed: !program });
      for (const file of host.found) this.addWatchFile(file);
      for (const diagnostic of diagnostics) if (diagnostic.severity === 'warning') this.warn(bundlerLog([diagnostic]));
      if (!program) {
        for (const file of host.missing) this.addWatchFile(file);
        return this.error(bundlerLog(diagnostics.filter(({ severity }) => severity === 'error')));
      }
      const code = programModule(program, { minify: options.minify ?? !this.meta.watchMode });
      return { code, map: { mappings: '' }, moduleType: 'js', moduleSideEffects: false };
    },

    // Vite's module graph knows neither the files that were missing nor those of a module that failed to load.
    hotUpdate({ file, modules }) {
      const { moduleGraph, hot } = this.environment;
      const affected = [...loads].filter(([, { host }]) => host.found.has(file) || host.missing.has(file));
      if (affected.length === 0) return undefined;
      if (affected.some(([, { failed }]) => failed)) hot.send({ type: 'full-reload' });
      return [...new Set([...modules, ...affected.flatMap(([id]) => moduleGraph.getModuleById(id) ?? [])])];
    },
  };
  return plugin;
}
