import { extname, join, parse, resolve } from 'node:path';
import { measureModel, type Model, type ModelMeasures } from '@biprism/mesh';
import { readModel, type ReadOptions } from '@biprism/mesh/load';
import { loadModelFile } from '@biprism/mesh/node';
import { packModel, type PackedModel, type PackOptions } from '@biprism/mesh/pack';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { messageOf, UsageError } from '../errors.js';
import { isMeshName, refuseToOverwrite, requireFile, statOf, withSlashes, writeFiles } from '../files.js';
import { Progress } from '../pack/progress.js';
import { packReport } from '../pack/report.js';
import { encodeTextures, texturesReport, type PackedTextures, type TextureFlags } from '../pack/textures.js';
import { tuneForPacking, tuneForReading } from '../pack/tune-v8.js';

interface PackFlags extends PackOptions, TextureFlags, Pick<ReadOptions, 'mtlColors'> {
  readonly output: string;
}

export default async function pack(args: string[], flags: PackFlags): Promise<number> {
  const inputs = [...new Map(args.flatMap(expand).map((path) => [resolve(path), path])).values()];
  const plan = planOutputs(inputs, flags.output);
  refuseToOverwrite(plan.keys(), inputs);
  let status = 0;
  for (const [output, input] of plan) {
    try {
      await packOne(input, output, flags);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const message = messageOf(error);
      console.error(`error: ${message.startsWith(input) ? message : `${input}: ${message}`}`);
      status = 1;
    }
  }
  return status;
}

async function packOne(input: string, output: string, flags: PackFlags): Promise<void> {
  // The source model is gone by then, so that the two are never in memory together.
  const { before, packed, textureTable } = await readAndPack(input, output, flags);
  // Reading it back measures what was really written, and keeps a file that cannot be read off the disk.
  const result = await readModel(packed.glb, { name: output });
  writeFiles(new Map([[output, packed.glb]]));
  console.log(`${withSlashes(input)} → ${withSlashes(output)}\n${packReport(before, packed, result)}${textureTable}`);
}

async function readAndPack(
  input: string,
  output: string,
  flags: PackFlags,
): Promise<{ before: ModelMeasures & { bytes: number }; packed: PackedModel; textureTable: string }> {
  const progress = new Progress(input);
  const sources = new Set<string>();
  let model: Model;
  let textures: PackedTextures;
  let packed: PackedModel;
  try {
    tuneForReading();
    model = await loadModelFile(input, {
      mtlColors: flags.mtlColors,
      onFile: (path) => statOf(path)?.isFile() && sources.add(path),
      onProgress: ({ loaded, total = loaded }) => progress.show('reading', loaded / total),
    });
    refuseToOverwrite([output], sources);
    tuneForPacking(model);
    textures = await encodeTextures(model, flags, (share) => progress.show('encoding textures', share));
    packed = await packModel(textures.model, { ...flags, onProgress: (share) => progress.show('packing', share) });
  } finally {
    progress.clear();
  }
  for (const warning of model.warnings) console.error(`warning: ${warning}`);
  for (const warning of [...textures.warnings, ...packed.warnings]) console.error(`warning: ${input}: ${warning}`);
  const bytes = [...sources].reduce((sum, path) => sum + (statOf(path)?.size ?? 0), 0);
  return { before: { ...measureModel(model), bytes }, packed, textureTable: texturesReport(textures) };
}

function expand(argument: string): string[] {
  if (statOf(argument) || !isDynamicPattern(withSlashes(argument))) {
    requireFile(argument, 'mesh file');
    return [argument];
  }
  const found = globSync(withSlashes(argument), { expandDirectories: false }).filter(isMeshName);
  if (found.length === 0) throw new UsageError(`${argument}: no meshes match this glob.`);
  return found.sort();
}

/** From each output to its input. */
function planOutputs(inputs: readonly string[], output: string): Map<string, string> {
  const isFolder = statOf(output)?.isDirectory();
  if (!isFolder && extname(output).toLowerCase() === '.glb') {
    if (inputs.length > 1)
      throw new UsageError(`-o ${output} is one file, for ${inputs.length} meshes. Name a folder.`);
    return new Map([[output, inputs[0]]]);
  }
  if (!isFolder && (isFolder === false || isMeshName(output))) {
    throw new UsageError(`-o ${output}: pack writes GLB. Name a .glb file or a folder.`);
  }
  const taken = new Map<string, string>();
  return new Map(
    inputs.map((input) => {
      const path = join(output, `${parse(input).name}.glb`);
      // Many file systems ignore case.
      const rival = taken.get(path.toLowerCase());
      if (rival) throw new UsageError(`${rival} and ${input} would both become ${path}. Pack them separately.`);
      taken.set(path.toLowerCase(), input);
      return [path, input];
    }),
  );
}
