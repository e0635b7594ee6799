import { Command, CommanderError, Option } from 'commander';
import { configName, dialects, loadProject, targets } from './config/project.js';
import { messageOf, UsageError } from './errors.js';
import * as values from './option-values.js';
import { checkPaths } from './shaders/compiler-flags.js';
import { version } from './version.js';

/** What a file in commands/ exports by default. It resolves to the exit status. */
type Action<Options> = (inputs: string[], options: Options) => Promise<number>;

const inputsHelp = 'files, folders or globs; default: those of the config file';

function withCompilerOptions(command: Command): Command {
  return command
    .option('-I, --include <dir>', 'look for #include files here; may be repeated', values.appended)
    .option('-D, --define <name[=value]>', 'define a macro, as 1 without a value; may be repeated', values.parseDefine)
    .option('--stage <stage>', 'vertex, fragment, geometry or compute, whatever a file is called', values.parseStage)
    .addOption(
      new Option('--dialect <dialect>', 'whose conventions the files are written to (default: auto)').choices(dialects),
    )
    .option('--prelude <file>', 'read this before each stage, to declare what another host would')
    .option('--config <file>', `default: the nearest ${configName}`)
    .option('--no-config', 'use no config file')
    .hook('preAction', async () => {
      command.setOptionValue('project', await loadProject(command.opts().config));
      checkPaths(command.opts());
    });
}

const targetOption = (): Option =>
  new Option('--target <target>', "Biprism's runtime (the default), or an API by itself").choices(targets);

function defineProgram(setStatus: (status: number) => void): Command {
  // A command's code loads only when it runs, which keeps a cached check quick.
  const lazy =
    <Options>(load: () => Promise<{ default: Action<Options> }>) =>
    async (inputs: string[], options: Options): Promise<void> =>
      setStatus(await (await load()).default(inputs, options));

  const program = new Command('biprism')
    .description('Write GLSL once and get the same picture on WebGL2 and WebGPU.')
    .version(version())
    .addHelpText('afterAll', '\nExit status: 0 fine, 1 the input has errors, 2 wrong usage or nothing matched.')
    .showHelpAfterError('Add --help for the usage.')
    .exitOverride();

  program
    .command('init')
    .description('write a small app: a lit scene, typed shader imports and a CI check')
    .argument('[folder]', 'where to write', '.')
    .option(
      '--from <source>',
      'a git URL, a folder of tarballs or a checkout; default: wherever this command came from',
    )
    .action(async (folder: string, options: { from?: string }) => {
      (await import('./commands/init.js')).default(folder, options);
    });

  withCompilerOptions(program.command('check'))
    .description('check that shaders are valid, link, and translate for both backends')
    .argument('[inputs...]', inputsHelp)
    .addOption(
      new Option('--format <format>', 'how to report').choices(['pretty', 'json', 'github', 'sarif']).default('pretty'),
    )
    .option('--strict', "refuse what a file's #version does not allow")
    .option('--no-strict', 'accept it, whatever the config file says')
    .option('--browser', "also give each translation and .wgsl file to a headless browser's compilers")
    .option('--no-link', 'check each file alone')
    .option('--no-cache', 'neither read nor write the cache')
    .option('--max-warnings <n>', 'fail with more warnings than this', values.parseCount)
    .option('--shard <i/n>', 'check only part i of n, counting from 1', values.parseShard)
    .option('--watch', 'check again whenever a shader or an include changes')
    .action(lazy(() => import('./commands/check.js')));

  withCompilerOptions(program.command('build'))
    .description('compile shaders to JavaScript modules with their .d.ts')
    .argument('[inputs...]', inputsHelp)
    .requiredOption('-o, --output <dir>', 'where to write')
    .addOption(targetOption())
    .option('--emit <kinds>', 'also write any of wgsl,glsl,spirv,json', values.parseEmit)
    .option('--minify', 'shrink the code inside the modules')
    .action(lazy(() => import('./commands/build.js')));

  withCompilerOptions(program.command('types'))
    .description('write a .d.ts beside each shader, which types its import in a bundler')
    .argument('[inputs...]', inputsHelp)
    .addOption(targetOption())
    .action(lazy(() => import('./commands/types.js')));

  withCompilerOptions(program.command('render'))
    .description('draw a program, or a model with its own materials, to a PNG in a headless browser')
    .argument('[files...]', "the stage files of one program, or a Shadertoy's image and buffers; none for a model")
    .addOption(
      new Option('--backend <backend>', 'what to draw with')
        .choices(['webgl2', 'webgpu', 'both'])
        .makeOptionMandatory(),
    )
    .requiredOption('-o, --output <out.png>', 'where to write; both writes out.webgl2.png and out.webgpu.png')
    .option('--mesh <file>', 'what to draw; without it, one full-screen pass')
    .option('--uniforms <file.json>', 'values and image paths, by the names that OpenGL reports')
    .addOption(
      new Option('--size <WxH>', 'in pixels')
        .argParser(values.parseSize)
        .default({ width: 512, height: 512 }, '512x512'),
    )
    .option('--animation <name|index>', 'the clip that poses a glTF scene')
    .option('--time <seconds>', 'the time in the clip, and the value of an unset time uniform', values.parseSeconds)
    .option('--frames <n>', 'for a shader with buffers: draw so many frames of 1/60 s, up to --time', values.parseCount)
    .option('--tolerance <percent>', 'with both: the share of drawn pixels that may differ', values.parsePercent, 1)
    .option('--threshold <n>', 'with both: a pixel differs when off by more than n/255', values.parseLevel, 8)
    .addOption(new Option('--gpu <gpu>', 'default: BIPRISM_GPU, else software').choices(['software', 'hardware']))
    .optionsGroup('For --mesh with no stage files:')
    .option('--environment <file|studio|white>', 'the light from all around, as a panorama (default: studio)')
    .option('--sun <x,y,z>', 'add a white light from that direction, with shadows', values.parseDirection)
    .option('--background <r,g,b>', 'show this, from 0 to 1, in place of the environment', values.parseColor)
    .option('--camera <x,y,z>', 'where it stands (default: towards +z, seeing all)', values.parsePoint)
    .option('--look-at <x,y,z>', "what it faces (default: the model's middle)", values.parsePoint)
    .option('--fov <degrees>', 'the vertical field of view (default: 45)', values.parseFieldOfView)
    .addOption(new Option('--tone-mapping <curve>', 'default: neutral').choices(['none', 'neutral', 'aces', 'agx']))
    .action(lazy(() => import('./commands/render.js')));

  program
    .command('pack')
    .description('weld, reorder, quantise and compress meshes into standard GLB')
    .argument('<meshes...>', 'OBJ, PLY, STL, glTF, GLB or gltut XML files, or globs')
    .requiredOption('-o, --output <out.glb|dir>', 'where to write; a folder for several meshes')
    .option('--lods', 'add levels of detail')
    .option('--tangents', 'add MikkTSpace tangents')
    .option('--keep-groups', 'keep OBJ groups and STL solids as named nodes, in a larger file')
    .option('--prune', 'drop the attributes that no material or skin uses')
    .addOption(
      new Option('--mtl-colors <space>', "the space of an MTL's Kd, Ks and Ke (default: linear)").choices([
        'linear',
        'srgb',
      ]),
    )
    .option('--no-compress', 'leave out meshopt compression, for readers that lack it')
    .option('--no-quantize', 'keep every value as a full float')
    .option('--position-bits <n>', 'across the longest side of the bounding box (default: 14)', values.parseBits)
    .option('--uv-bits <n>', 'across one repeat of a texture (default: 12)', values.parseBits)
    .option('--normal-bits <n>', 'for normals and tangents (default: 8)', values.parseBits)
    .addOption(
      new Option('--order <goal>', 'what to sort triangles for (default: size, or cache with --no-compress)').choices([
        'size',
        'cache',
        'overdraw',
      ]),
    )
    .addOption(
      new Option('--textures <format>', 'how to encode images (default: keep)').choices(['keep', 'webp', 'ktx2']),
    )
    .option('--max-texture-size <n>', 'shrink images until neither side is longer', values.parseTextureSize)
    .action(lazy(() => import('./commands/pack.js')));

  withCompilerOptions(program.command('inspect'))
    .description('describe a mesh, or the inputs, uniforms and outputs of a shader program')
    .argument('<files...>', 'one mesh, or the stage files of one program')
    .addOption(new Option('--format <format>', 'how to report').choices(['pretty', 'json']).default('pretty'))
    .action(lazy(() => import('./commands/inspect.js')));

  return program;
}

/** Runs a `biprism` command, and resolves to its exit status. It takes over the process, V8's flags included. */
export async function run(args: readonly string[]): Promise<number> {
  let status = 0;
  try {
    await defineProgram((value) => (status = value)).parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    console.error(`error: ${messageOf(error)}`);
    return error instanceof UsageError ? 2 : 1;
  }
}
