// Asks three.js to bind what a program reads, and fills the program's slots with the places that three.js chose.
import type { CompiledProgram, ShaderStage } from '@biprism/device';
import { fillProgram, slotsOf, slotText } from '@biprism/device/backend';
import { BackSide, NoToneMapping, Node, NodeUpdateType } from 'three/webgpu';
import { chooseProgram } from './choose-program.js';
import { bindFrameBlock, declareFrameBlock, frameBlockName, frameFields, isForCanvas } from './frame-block.js';
import type { GlslMaterial } from './glsl-material.js';
import { isWebGpu, type Binding, type Builder, type Frame } from './internals.js';
import { outputFunction, transferFunctions, type Language } from './output-color.js';
import { refuse, subjectOf } from './refuse.js';
import { drawQuadsInstead, idsAttribute, PointQuads } from './sized-points.js';
import { TextureBinding } from './texture-bindings.js';
import { textureCall, textureType } from './texture-calls.js';
import { cameraReads, isBuiltIn, UniformBlock } from './uniform-blocks.js';
import { VertexInputs } from './vertex-inputs.js';

const scalars: Readonly<Record<string, string>> = { float: 'f32', int: 'i32', uint: 'u32' };
const wgslType = (glsl: string): string => scalars[glsl] ?? `vec${glsl.at(-1)}${glsl[0] === 'v' ? 'f' : glsl[0]}`;

class Stages {
  private readonly language: Language;
  private readonly frame: Binding;
  private readonly blocks = new Map<number, UniformBlock>();
  private readonly textures = new Map<number, TextureBinding>();
  private readonly inputs: VertexInputs;
  /** The arguments of `bp_vertex` before the attributes. */
  private readonly ids: string = 'i32(bp_vertexId), i32(bp_instanceId), vec2f()';

  constructor(
    private readonly material: GlslMaterial,
    private readonly program: CompiledProgram,
    private readonly builder: Builder,
  ) {
    const { blocks, samplers, readsVertexId, readsInstanceId } = program.reflection;
    this.language = isWebGpu(builder.renderer) ? 'wgsl' : 'glsl';
    this.frame = bindFrameBlock(builder);
    for (const [index, { stages }] of blocks.entries())
      if (stages.length > 0) this.blocks.set(index, new UniformBlock(program, index, builder));
    for (const [index, info] of samplers.entries())
      if (info.stages.length > 0) this.textures.set(index, new TextureBinding(material, info, builder));
    this.inputs = new VertexInputs(material, program, builder, this.language === 'wgsl' ? wgslType : (type) => type);
    if (builder.object instanceof PointQuads) {
      const ids = readsVertexId || readsInstanceId ? this.inputs.add(idsAttribute) : 'vec2u()';
      // A point is never culled, so its quad turns the side that is drawn.
      const corner = `(vec2f(f32(bp_vertexId & 1u), f32(bp_vertexId >> 1u)) * 2.0 - 1.0)${material.side === BackSide ? '.yx' : ''}`;
      this.ids = `i32(${ids}.x), i32(${ids}.y), ${corner}`;
    }
    builder.addNode(selector([...this.blocks.values()], [...this.textures.values()]));
  }

  /** Call it once three.js has ordered the bindings. */
  code(stage: ShaderStage): string {
    const { program, language, material } = this;
    const textIn = (slot: string): string | undefined => slotText(program, language, stage, slot);
    const { encodesLast = false, macros = [] } = program.dialect ?? {};
    const filling: Record<string, string> = { globals: transferFunctions(language) };
    /** Where the stage has that slot. A `$` stands for what it held. */
    const fill = (slot: string, text: string): void => {
      if (textIn(slot) !== undefined) filling[slot] = text.replaceAll('$', textIn(slot)!);
    };

    const reads = cameraReads(this.builder.renderer.highPrecision);
    for (const { name } of program.reflection.blocks[0].members.filter(isBuiltIn))
      if (reads[name]) fill(`uniform ${name}`, reads[name]);
    if (program.dialect?.name === 'three')
      fill('uniform isLinearOutput', encodesLast ? 'true' : `!${frameFields.isEncodedLater}`);
    const converts =
      stage === 'fragment' &&
      program.reflection.outputs.some(({ location, scalar }) => location === 0 && scalar === 'float');
    const output = converts ? outputFunction(language, material, encodesLast, macros.includes('TONE_MAPPING')) : '';
    filling.globals += declareFrameBlock(language === 'wgsl' ? this.placeOf(this.frame) : undefined) + output;

    const entry =
      language === 'wgsl' ? this.fillWgsl(stage, converts, fill, filling) : this.fillGlsl(stage, converts, fill);
    return fillProgram(program, { [language]: { [stage]: filling } })[language][stage] + entry;
  }

  private placeOf(binding: Binding): string {
    const groups = this.builder.getBindings().map(({ bindings }) => bindings);
    // A shared group may be that of an earlier program, and the frame's block is all that it holds.
    const group = binding === this.frame ? 0 : groups.findIndex((bindings) => bindings.includes(binding));
    return `@group(${group}) @binding(${binding === this.frame ? 0 : groups[group].indexOf(binding)})`;
  }

  /** Gives the code to add at the end. */
  private fillGlsl(stage: ShaderStage, converts: boolean, fill: (slot: string, text: string) => void): string {
    const { program, inputs } = this;
    const declaredIn = (slot: string): string[] => slotText(program, 'glsl', stage, slot)!.split(' ');
    for (const { bindings } of this.builder.getBindings().slice(0, 1)) bindings[0].name = frameBlockName;
    for (const [index, { bindings }] of this.blocks) {
      const { stages, glslNames } = program.reflection.blocks[index];
      if (stages.includes(stage)) bindings.get(stage)!.name = glslNames[stages.indexOf(stage)];
    }
    for (const { texture, info } of this.textures.values()) texture.name = info.glslNames[0];

    if (stage === 'fragment') {
      if (!converts) return '';
      fill('engine main', 'bp_main');
      const [, color] = declaredIn('engine color');
      return `\nvoid main() { bp_main(); ${color} = bp_output(${color}); }\n`;
    }
    fill('engine main', 'bp_main');
    const declarations = inputs.types.map((type, at) => `layout(location = ${at}) in ${type} bp_in${at};\n`);
    const copies = [...inputs.values].map(([location, value]) => {
      fill(`engine input ${location}`, '');
      const [type, name] = declaredIn(`input ${location}`);
      return `${name} = ${type}(${value}); `;
    });
    return `\n${declarations.join('')}void main() { ${copies.join('')}bp_main(); }\n`;
  }

  /** Likewise. It undoes the flip by which our own runtime keeps OpenGL's order of rows. */
  private fillWgsl(
    stage: ShaderStage,
    converts: boolean,
    fill: (slot: string, text: string) => void,
    filling: Record<string, string>,
  ): string {
    const { program, inputs, builder, material } = this;
    for (const [index, { bindings }] of this.blocks)
      if (bindings.has(stage)) fill(`engine block ${index}`, this.placeOf(bindings.get(stage)!));
    for (const [index, { texture, sampler, info, kind }] of this.textures) {
      const compiled = slotText(program, 'wgsl', stage, `engine type ${index}`);
      if (!compiled) continue;
      const declared = textureType(info, kind!, compiled);
      fill(`engine texture ${index}`, this.placeOf(texture));
      fill(`engine sampler ${index}`, this.placeOf(sampler!));
      fill(`engine type ${index}`, declared);
      if (!Object.values(kind!).includes(true)) continue;
      const calls = slotsOf(program)!.wgsl[stage]!.flatMap(([name]) =>
        name.startsWith(`engine call ${index} `) ? name : [],
      );
      for (const [number, slot] of [...new Set(calls)].entries()) {
        const standIn =
          textureCall(slot.split(' ').slice(3), info, kind!, declared) ??
          refuse(
            material,
            `on WebGPU, "${info.name}" cannot be sampled from this render target. Use texelFetch, or a target without samples.`,
          );
        fill(slot, `bp_texture${index}_${number}`);
        filling.globals += `fn bp_texture${index}_${number}${standIn}`;
      }
    }

    if (stage === 'fragment') {
      if (converts) fill('engine color', 'bp_output($)');
      fill('engine position', `vec4f($.x, ${frameFields.height} - $.y, $.zw)`);
      fill('engine dpdy', ' - ');
      if (
        program.reflection.writesDepth &&
        !(builder.renderer.getRenderTarget()?.depthBuffer ?? builder.renderer.depth)
      ) {
        fill('engine main', 'bp_withDepth');
        fill('engine bp_withoutDepth', 'main');
      }
      return '';
    }
    fill('engine y', '-($)');
    fill('engine main', 'bp_unused');
    const parameters = inputs.types.map((type, at) => `, @location(${at}) bp_in${at}: ${wgslType(type)}`).join('');
    const builtins = '@builtin(vertex_index) bp_vertexId: u32, @builtin(instance_index) bp_instanceId: u32';
    return `\n@vertex fn main(${builtins}${parameters}) -> bp_Output { return bp_vertex(${[this.ids, ...inputs.values.values()].join(', ')}); }\n`;
  }
}

/** Materials with one program share what was built, so each object in turn points the bindings at its own values. */
function selector(blocks: readonly UniformBlock[], textures: readonly TextureBinding[]): Node {
  const node = Object.assign(new Node(), { updateType: NodeUpdateType.OBJECT });
  node.update = (given): undefined => {
    const frame = given as unknown as Frame;
    const material = frame.material as GlslMaterial;
    for (const block of blocks) block.select(frame);
    for (const texture of textures) texture.select(material);
    material.uniformsNeedUpdate = false;
  };
  return node;
}

const warned = new WeakSet<object>();

function checkTarget(material: GlslMaterial, { reflection, dialect }: CompiledProgram, { renderer }: Builder): void {
  const count = renderer.getRenderTarget()?.textures.length ?? 1;
  const missing = [...Array(count).keys()].find((at) => !reflection.outputs.some(({ location }) => location === at));
  if (missing !== undefined && material.colorWrite)
    refuse(material, `the shader writes no output at location ${missing}, and the target has a texture there.`);
  const asks = material.toneMapped && dialect?.macros?.includes('TONE_MAPPING');
  if (asks || !isForCanvas(renderer) || renderer.toneMapping === NoToneMapping || warned.has(renderer)) return;
  warned.add(renderer);
  console.warn(
    `${subjectOf(material)}: WebGPURenderer tone-maps the whole frame, where WebGLRenderer would leave this shader's ` +
      'colour alone. Include <tonemapping_fragment> to accept that.',
  );
}

export function buildStages(material: GlslMaterial, builder: Builder): void {
  const program = (material._built = chooseProgram(material, builder));
  checkTarget(material, program, builder);
  // three.js's key does not tell points from a mesh.
  builder.objectSpecific ||= program.reflection.sizedPoints;
  if (program.reflection.sizedPoints && 'isPoints' in builder.object) {
    if (Array.isArray(builder.object.material))
      refuse(material, 'points with a size take one material, and not a list.');
    if (isWebGpu(builder.renderer)) return drawQuadsInstead(builder);
  }
  const stages = new Stages(material, program, builder);
  builder.buildCode = (): void => {
    builder.sortBindingGroups();
    builder.vertexShader = stages.code('vertex');
    builder.fragmentShader = stages.code('fragment');
  };
}
