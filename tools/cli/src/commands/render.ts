import { extname } from 'node:path';
import { compareImages, encodePng, type BrowserOptions, type RgbaImage } from '@biprism/capture';
import type { BackendName } from '@biprism/device';
import { createCompiler, stageOfPath, type CompileResult, type SourceFile } from '@biprism/shader';
import { UsageError } from '../errors.js';
import { refuseToOverwrite, requireFile, statOf, writeFiles } from '../files.js';
import { drawInBrowser } from '../render/draw-in-browser.js';
import { isPlayed, preparePlayerJob, tabOf } from '../render/player-job.js';
import { prepareJob, type SceneFlags } from '../render/prepare-job.js';
import { compileOptions, type CompilerFlags } from '../shaders/compiler-flags.js';
import { logDiagnostics, note } from '../terminal.js';

interface RenderFlags extends CompilerFlags, SceneFlags, BrowserOptions {
  readonly backend: BackendName | 'both';
  readonly output: string;
  readonly tolerance: number;
  readonly threshold: number;
}

function checkUsage(files: readonly string[], { mesh, uniforms, animation, output, frames }: RenderFlags): void {
  if (frames === 0) throw new UsageError('--frames takes 1 or more.');
  for (const file of files) requireFile(file, 'shader file');
  if (mesh !== undefined) requireFile(mesh, 'mesh file');
  if (uniforms !== undefined) requireFile(uniforms, 'uniforms file');
  if (animation !== undefined && !mesh) throw new UsageError('--animation poses a glTF scene. Name one with --mesh.');
  if (!/^(\.png)?$/i.test(extname(output)) || /(^|[\\/])$/.test(output) || statOf(output)?.isDirectory()) {
    throw new UsageError(`-o ${output}: name a .png file.`);
  }
}

/** Exactly the files that were named. Among several, `--stage` is for those whose names give none. */
const stageFiles = (paths: readonly string[], { stage }: RenderFlags): SourceFile[] =>
  paths.map((path) => ({ path, stage: paths.length > 1 && stageOfPath(path) ? undefined : stage }));

function backendsAgree([webgl2, webgpu]: RgbaImage[], { tolerance, threshold }: RenderFlags): boolean {
  const { share, differing, drawn, maxDifference } = compareImages(webgl2, webgpu, { threshold });
  console.log(
    `webgl2 and webgpu differ in ${(share * 100).toFixed(2)}% of drawn pixels ` +
      `(${differing} of ${drawn}, by more than ${threshold}/255); the largest difference is ${maxDifference}/255.`,
  );
  const agree = differing * 100 <= tolerance * drawn;
  if (!agree) console.error(`error: The backends differ by more than the --tolerance of ${tolerance}%.`);
  return agree;
}

export default async function render(paths: string[], flags: RenderFlags): Promise<number> {
  checkUsage(paths, flags);
  const both = flags.backend === 'both';
  const backends: BackendName[] = flags.backend === 'both' ? ['webgl2', 'webgpu'] : [flags.backend];
  const outputs = backends.map((name) => (both ? `${flags.output.replace(/\.png$/i, '')}.${name}.png` : flags.output));

  const options = compileOptions(flags);
  const compiler = await createCompiler();
  const compile = (files: readonly string[]): CompileResult => compiler.compile(stageFiles(files, flags), options);
  // A Shadertoy's buffers are programs of their own, and each finds Common by itself.
  const own = paths.filter((path) => !tabOf(path));
  const image = own.length > 0 && own.length < paths.length ? compile(own) : undefined;
  const whole = image?.program?.dialect?.name === 'shadertoy' ? undefined : compile(paths);
  const main = whole && (whole.program || !image || image.program) ? whole : image!;
  const tabs = main === image ? paths.filter((path) => tabOf(path)?.length === 1) : [];
  const results = [main, ...tabs.map((path) => compile([path]))];
  for (const { diagnostics } of results) logDiagnostics(diagnostics);
  if (results.some((result) => !result.program)) return 1;

  const program = main.program!;
  const dependencies = results.flatMap((result) => result.dependencies);
  const buffers = new Map(tabs.map((path, index) => [tabOf(path)!, results[index + 1].program!]));
  const { job, attachments, files } = isPlayed(program)
    ? preparePlayerJob(paths.at(-1)!, program, buffers, flags)
    : await prepareJob(program, main.stages.includes('vertex'), flags);
  refuseToOverwrite(outputs, [...dependencies, ...files, ...(flags.uniforms ? [flags.uniforms] : [])]);
  console.error(`Drawing ${program.name} on ${backends.join(' and ')}.`);
  const pictures = await drawInBrowser(job, attachments, backends, { gpu: flags.gpu });

  writeFiles(new Map(outputs.map((path, index) => [path, encodePng(pictures[index])])));
  for (const path of outputs) console.log(path);
  if (pictures.every(({ data }) => data.every((value, at) => value === 0 || at % 4 === 3))) {
    note('the picture is all black. Is a matrix or a colour unset, or the mesh out of view?');
  }
  return !both || backendsAgree(pictures, flags) ? 0 : 1;
}
