import { extname } from 'node:path';
import { compareImages, encodePng, type BrowserOptions, type RgbaImage } from '@biprism/capture';
import type { BackendName } from '@biprism/device';
import { createCompiler, stageOfPath, type CompileResult, type SourceFile } from '@biprism/shader';
import { UsageError } from '../errors.js';
import { refuseToOverwrite, requireFile, statOf, writeFiles } from '../files.js';
import { drawInBrowser } from '../render/draw-in-browser.js';
import type { PreparedJob } from '../render/job.js';
import { prepareModelJob, type ModelFlags } from '../render/model-job.js';
import { isPlayed, preparePlayerJob, tabOf } from '../render/player-job.js';
import { prepareJob, type SceneFlags } from '../render/prepare-job.js';
import { compileOptions, type CompilerFlags } from '../shaders/compiler-flags.js';
import { logDiagnostics, note } from '../terminal.js';

interface RenderFlags extends CompilerFlags, SceneFlags, ModelFlags, BrowserOptions {
  readonly backend: BackendName | 'both';
  readonly output: string;
  readonly tolerance: number;
  readonly threshold: number;
}

const modelFlags = ['environment', 'sun', 'background', 'camera', 'lookAt', 'fov', 'toneMapping'] as const;
const shaderFlags = ['uniforms', 'frames', 'include', 'define', 'stage', 'dialect', 'prelude'] as const;

function checkMode(files: readonly string[], flags: RenderFlags): void {
  if (files.length === 0 && flags.mesh === undefined) {
    throw new UsageError('Name the stage files of a program, or a model with --mesh.');
  }
  if (files.length === 1 && flags.mesh === undefined && /\.(obj|ply|stl|gltf|glb)$/i.test(files[0])) {
    throw new UsageError(`${files[0]} is a model, not a stage file. Draw it with --mesh ${files[0]}.`);
  }
  const misplaced = (files.length > 0 ? modelFlags : shaderFlags).find((name) => flags[name] !== undefined);
  if (!misplaced) return;
  const flag = `--${misplaced.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
  throw new UsageError(
    files.length > 0
      ? `${flag} is for a model with its own materials, and ${files[0]} would not see it. Leave out the stage files, or give them values with --uniforms.`
      : `${flag} is for stage files, and none is named. Name them, or leave it out.`,
  );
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

/** Gives nothing if they do not compile. */
async function prepareStages(paths: readonly string[], flags: RenderFlags): Promise<PreparedJob | undefined> {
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
  if (results.some((result) => !result.program)) return undefined;

  const program = main.program!;
  const dependencies = results.flatMap((result) => result.dependencies);
  const buffers = new Map(tabs.map((path, index) => [tabOf(path)!, results[index + 1].program!]));
  const prepared = isPlayed(program)
    ? preparePlayerJob(paths.at(-1)!, program, buffers, flags)
    : await prepareJob(program, main.stages.includes('vertex'), flags);
  return { ...prepared, files: [...dependencies, ...prepared.files, ...(flags.uniforms ? [flags.uniforms] : [])] };
}

export default async function render(paths: string[], flags: RenderFlags): Promise<number> {
  checkMode(paths, flags);
  checkUsage(paths, flags);
  const both = flags.backend === 'both';
  const backends: BackendName[] = flags.backend === 'both' ? ['webgl2', 'webgpu'] : [flags.backend];
  const outputs = backends.map((name) => (both ? `${flags.output.replace(/\.png$/i, '')}.${name}.png` : flags.output));

  const prepared = await (paths.length > 0 ? prepareStages(paths, flags) : prepareModelJob(flags.mesh!, flags));
  if (!prepared) return 1;
  const { job, attachments, files } = prepared;
  refuseToOverwrite(outputs, files);
  console.error(`Drawing ${'model' in job ? job.path : job.program.name} on ${backends.join(' and ')}.`);
  const pictures = await drawInBrowser(job, attachments, backends, { gpu: flags.gpu });

  writeFiles(new Map(outputs.map((path, index) => [path, encodePng(pictures[index])])));
  for (const path of outputs) console.log(path);
  if (pictures.every(({ data }) => data.every((value, at) => value === 0 || at % 4 === 3))) {
    const cause = 'model' in job ? 'the model unlit' : 'a matrix or a colour unset';
    note(`the picture is all black. Is ${cause}, or the mesh out of view?`);
  }
  return !both || backendsAgree(pictures, flags) ? 0 : 1;
}
