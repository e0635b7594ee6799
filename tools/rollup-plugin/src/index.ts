import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { createFilter } from '@rollup/pluginutils';
import {
  createCompiler,
  programFiles,
  programModule,
  type CompileOptions,
  type Compiler,
  type Diagnostic,
  type DialectName,
  type Target,
} from '@biprism/shader';
import type { ReadOptions } from '@biprism/mesh/load';
import type { PackOptions } from '@biprism/mesh/pack';
import type { PackTexturesOptions } from '@biprism/mesh/textures';
import type { Plugin, Rolldown, ViteDevServer } from 'vite';
import { bundlerLog } from './bundler-log.js';
import { writeDeclaration } from './declarations.js';
import { hotModule } from './hot-module.js';
import { packImageFile, parseImageId, type Asset } from './image-module.js';
import { compileForThree } from './inline/compile-for-three.js';
import { mayHoldInlineShaders } from './inline/scripts.js';
import { packMesh, parseMeshId } from './mesh-module.js';
import { RecordingHost } from './recording-host.js';
import { isShaderPath, overridesOptions, parseShaderId, programId, type ShaderId } from './shader-id.js';

/** Settings for every shader and mesh in the build. */
export interface BiprismOptions {
  /** Macros, as if by `#define`. */
  readonly defines?: Readonly<Record<string, string | number | boolean>>;
  /** Where `#include` looks after the including file's folder. Relative to Vite's root, or to the working folder. */
  readonly includeDirectories?: readonly string[];
  /** Whose conventions the files are written to. Default `auto`. A `#pragma dialect` in a file wins. */
  readonly dialect?: DialectName;
  /** A file to read before each stage, which declares what another host would. Relative as `includeDirectories` are. */
  readonly prelude?: string;
  /** What a shader import is for: Biprism's runtime (the default), or an API by itself. A `?target=` wins. */
  readonly target?: Target;
  /** Globs or patterns of files to leave to other plugins. */
  readonly exclude?: string | RegExp | readonly (string | RegExp)[];
  /** Shrinks the generated WGSL and GLSL. Default: on, except in the dev server and in watch mode. */
  readonly minify?: boolean;
  /** Writes `lit.frag.d.ts` beside each imported `lit.frag`, with its uniforms and inputs. Default false. */
  readonly declarations?: boolean;
  /** How imported meshes are read and packed. */
  readonly meshes?: Omit<PackOptions, 'signal' | 'onProgress'> & Pick<ReadOptions, 'mtlColors'>;
  /** How the images of meshes, and those imported with `?texture`, are encoded. */
  readonly textures?: Omit<PackTexturesOptions, 'signal' | 'onProgress'>;
}

type Context = Rolldown.PluginContext;
type Packer = (textures: PackTexturesOptions, onFile: (path: string) => void) => Promise<Asset>;

const targets: readonly Target[] = ['biprism', 'webgpu', 'webgl2'];

const asModule = (code: string): Rolldown.LoadResult => ({
  code,
  map: { mappings: '' },
  moduleType: 'js',
  moduleSideEffects: false,
});

/**
 * The plugin for Rollup and Vite. A shader file's default export becomes its compiled program, and a mesh
 * file's the URL of a packed GLB.
 *
 * @example
 * export default { plugins: [biprism({ defines: { MAX_LIGHTS: 4 } })] }; // vite.config.js
 *
 * import lit from './lit.frag'; // with lit.vert beside it
 * import flat from './flat.frag?with=./common.vert';
 */
export default function biprism(options: BiprismOptions = {}): { name: string } {
  if (options.target !== undefined && !targets.includes(options.target))
    throw new TypeError(`biprism: "target" is one of ${targets.join(', ')}, not "${options.target}".`);
  const accepts = createFilter(undefined, options.exclude);
  /** By module: every file that it looked for. */
  const reads = new Map<string, ReadonlySet<string>>();
  let server: ViteDevServer | undefined;
  let root = process.cwd();
  let compiler: Promise<Compiler> | undefined;

  // A page's module graph would take watched files for imports, and reload for them; hotUpdate follows them instead.
  const servesPage = (context: Context): boolean => !!server && context.environment?.config.consumer === 'client';

  function watch(context: Context, id: string, { found, missing }: RecordingHost, failed: boolean): void {
    reads.set(id, new Set([...found, ...missing]));
    if (servesPage(context)) server!.watcher.add([...found].filter((file) => !file.startsWith(`${root}/`)));
    else for (const file of failed ? reads.get(id)! : found) context.addWatchFile(file);
  }

  const minifies = (context: Context): boolean => options.minify ?? !(server || context.meta.watchMode);

  function sharedSettings(host: RecordingHost): CompileOptions {
    const includeDirectories = options.includeDirectories?.map((folder) => resolve(root, folder));
    return { defines: options.defines, includeDirectories, host };
  }

  /** Throws if there is an error. */
  function report(context: Context, id: string, host: RecordingHost, diagnostics: readonly Diagnostic[]): void {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    watch(context, id, host, errors.length > 0);
    for (const one of diagnostics) if (one.severity === 'warning') context.warn(bundlerLog([one]));
    if (errors.length > 0) context.error(bundlerLog(errors));
  }

  async function loadShader(context: Context, id: string, shader: ShaderId): Promise<string> {
    const { path, partners } = shader;
    const host = new RecordingHost();
    const settings = {
      ...sharedSettings(host),
      defines: { ...options.defines, ...shader.defines },
      dialect: options.dialect,
      prelude: options.prelude && resolve(root, options.prelude),
      target: targets.find((target) => target === shader.target) ?? (shader.isForThree ? undefined : options.target),
    };
    const files = partners.length > 0 ? [path, ...partners] : programFiles(path, settings);
    const ready = await (compiler ??= createCompiler());
    const { program, standalone, diagnostics } = shader.isForThree
      ? compileForThree(ready, files, settings)
      : ready.compile(files, settings);

    report(context, id, host, diagnostics);
    const compiled = (program ?? standalone)!;
    if (options.declarations && partners.length === 0 && !overridesOptions({ ...shader, isForThree: false }))
      writeDeclaration(path, compiled);
    const code = programModule(compiled, { minify: minifies(context) });
    return program && servesPage(context) ? hotModule(code) : code;
  }

  async function transformScript(context: Context, id: string, code: string): Promise<Rolldown.TransformResult> {
    const [path] = id.split('?');
    if (!mayHoldInlineShaders(path, code) || !accepts(path)) return null;
    const { compileInlineShaders } = await import('./inline/transform.js');
    const host = new RecordingHost();
    const { output, diagnostics } = await compileInlineShaders(path, code, {
      compiler: () => (compiler ??= createCompiler()),
      settings: sharedSettings(host),
      minify: minifies(context),
    });
    report(context, id, host, diagnostics);
    return output;
  }

  async function loadAsset(context: Context, id: string, path: string, pack: Packer): Promise<string> {
    const host = new RecordingHost();
    host.record(path);
    const cacheDirectory = resolve(root, options.textures?.cacheDirectory ?? 'node_modules/.cache/biprism');
    const textures = { ...options.textures, cacheDirectory };
    const asset = await pack(textures, (file) => host.record(file)).catch((error: Error) => error);
    watch(context, id, host, asset instanceof Error);
    if (asset instanceof Error) return context.error({ message: asset.message, id: path, cause: asset });
    for (const warning of asset.warnings) context.warn(warning);
    for (const note of asset.notes) context.info(note);
    // The dev server cannot emit files.
    if (server) return `export default 'data:${asset.mimeType};base64,${Buffer.from(asset.data).toString('base64')}';`;
    const reference = context.emitFile({ type: 'asset', name: asset.name, source: asset.data });
    return `export default import.meta.ROLLUP_FILE_URL_${reference};`;
  }

  // Only `name` is in the public type, so that it suits every version of either bundler.
  const plugin: Plugin = {
    name: 'biprism',
    enforce: 'pre',

    configResolved(config) {
      root = config.root;
    },

    configureServer(devServer) {
      server = devServer;
    },

    async resolveId(source, importer) {
      const asset = parseMeshId(source) ?? parseImageId(source);
      if (asset && asset.path !== source) {
        // Rollup would take the query for part of the file's name.
        const resolved = await this.resolve(asset.path, importer);
        return resolved && !resolved.external ? resolved.id + source.slice(asset.path.length) : null;
      }
      const shader = parseShaderId(source);
      if (!shader || (shader.requested.length === 0 && !overridesOptions(shader))) return null;
      const where = `the import "${source}"${importer ? ` of ${importer}` : ''}`;
      if (shader.target !== undefined && !targets.some((target) => target === shader.target))
        this.error(`"${shader.target}", in ${where}, is not a target. The targets are ${targets.join(', ')}.`);
      const badName = Object.keys(shader.defines).find((name) => !/^[A-Za-z_]\w*(\(.*\))?$/.test(name));
      if (badName !== undefined)
        this.error(`"${badName}", in ${where}, is not a macro's name. Write them as in ?define=FOG,COUNT=4.`);
      const [path, ...partners] = await Promise.all(
        [shader.path, ...shader.requested].map(async (file) => {
          const place = `"${file}", in ${where}`;
          if (!isShaderPath(file)) this.error(`${place}, is not a shader. Name a file such as ./common.vert.`);
          const resolved = await this.resolve(file, importer);
          if (!resolved || resolved.external)
            this.error(`Cannot find ${place}. A relative path starts with ./ or ../.`);
          return resolved.id.split('?')[0];
        }),
      );
      // Those that are resolved already lay beside a URL, and now lie beside the file.
      const known = parseShaderId(path + source.slice(shader.path.length))?.partners ?? [];
      return accepts(path) ? programId({ ...shader, path, partners: [...known, ...partners] }) : null;
    },

    async load(id) {
      const [mesh, image, shader] = [parseMeshId(id), parseImageId(id), parseShaderId(id)];
      const path = (mesh ?? image ?? shader)?.path;
      // A file that is not there may be another plugin's virtual module.
      if (!path || !accepts(path) || !existsSync(path)) return null;
      if (mesh) return asModule(await loadAsset(this, id, path, (...more) => packMesh(mesh, options.meshes, ...more)));
      if (image) return asModule(await loadAsset(this, id, path, (textures) => packImageFile(image, textures)));
      return shader?.partners.every(isShaderPath) ? asModule(await loadShader(this, id, shader)) : null;
    },

    transform: {
      // Errors belong at the user's own lines, so this reads the module before any other plugin has changed it.
      order: 'pre',
      handler(code, id) {
        return transformScript(this, id, code);
      },
    },

    hotUpdate({ file, modules }) {
      const { moduleGraph, hot } = this.environment;
      const ids = [...reads].filter(([, files]) => files.has(file)).map(([id]) => id);
      const affected = ids.flatMap((id) => moduleGraph.getModuleById(id) ?? []);
      if (affected.length === 0) return undefined;
      // Vite sends no update for a module that has never loaded, and the page would keep its error.
      if (affected.some(({ isSelfAccepting }) => isSelfAccepting === undefined)) hot.send({ type: 'full-reload' });
      return [...new Set([...modules, ...affected])];
    },
  };
  return plugin;
}
