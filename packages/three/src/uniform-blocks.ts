// Each object has a copy of the program's blocks, which is uploaded only when the material's values or its matrix change.
import type { BlockInfo, CompiledProgram, ShaderStage, UniformInfo } from '@biprism/device';
import { slotText } from '@biprism/device/backend';
import { buffer } from 'three/tsl';
import { Color, Matrix3, Matrix4, SRGBColorSpace, type Fog, type FogExp2, type Object3D, type Uniform } from 'three/webgpu';
import { BlockValues, pathOf, valueAt } from './block-values.js';
import { drawnSize, frameFields, isEncodedLater } from './frame-block.js';
import type { GlslMaterial } from './glsl-material.js';
import { bind, isWebGpu, type Binding, type Builder, type Frame } from './internals.js';
import { refuse } from './refuse.js';
import { pointsOf } from './sized-points.js';

const [modelView, normal, color] = [/* @__PURE__ */ new Matrix4(), /* @__PURE__ */ new Matrix3(), /* @__PURE__ */ new Color()];
const header = {
  depthFar: { scalar: 'float', columns: 1, rows: 1, offset: 4 },
  viewport: { scalar: 'float', columns: 1, rows: 2, offset: 8 },
  points: { scalar: 'int', columns: 1, rows: 1, offset: 20 },
} as const;

/** What WebGLRenderer writes into a material's uniforms. */
function fromRenderer(name: string, { renderer, scene, material }: Frame): unknown {
  const fog = (material as GlslMaterial).fog ? (scene.fog as (Fog & FogExp2) | null) : null;
  if (name === 'toneMappingExposure') return (material as GlslMaterial).uniforms[name] ? undefined : renderer.toneMappingExposure;
  if (name === 'fogColor') return isEncodedLater(renderer) ? fog?.color.getRGB(color, SRGBColorSpace) : fog?.color;
  return name === 'fogNear' ? fog?.near : name === 'fogFar' ? fog?.far : name === 'fogDensity' ? fog?.density : undefined;
}

/** Where the code reads the camera from the frame's block. The matrices with a `$` hold the object's part alone. */
export function cameraReads(isPrecise: boolean): Record<string, string> {
  const { view, projection, eye, isOrthographic } = frameFields;
  const rotation = `mat3x3(${view}[0].xyz, ${view}[1].xyz, ${view}[2].xyz)`;
  return {
    ...{ viewMatrix: view, projectionMatrix: projection, cameraPosition: eye, isOrthographic },
    ...(!isPrecise && { modelViewMatrix: `(${view} * $)`, normalMatrix: `(${rotation} * $)` }),
  };
}

const shapes: Readonly<Record<string, string>> = {
  ...{ modelMatrix: '4 4', modelViewMatrix: '4 4', normalMatrix: '3 3', viewMatrix: '4 4', projectionMatrix: '4 4' },
  ...{ cameraPosition: '1 3', isOrthographic: '1 1' },
};

/** Whether the renderer sets it, and not the material. */
export const isBuiltIn = ({ name, columns, rows, arrayLength }: UniformInfo): boolean =>
  shapes[name] === `${columns} ${rows}` && !arrayLength;

/** What an object's binding last uploaded. */
interface Uploaded extends Binding {
  values?: BlockValues;
  version?: number;
  matrix?: number[];
}

export class UniformBlock {
  /** By the stage that reads it. GLSL ES has a block for each stage, and WGSL one for both. */
  readonly bindings = new Map<ShaderStage, Binding>();
  private readonly info: BlockInfo;
  private readonly members: readonly (readonly [UniformInfo, string[]])[];
  private readonly matrices: readonly UniformInfo[];
  private readonly packed = new WeakMap<GlslMaterial, { readonly values: BlockValues; renderId: number }>();
  private readonly nodes: { value: unknown }[] = [];
  private readonly isPrecise: boolean;
  private values!: BlockValues;
  private object!: Object3D;
  private camera!: Frame['camera'];

  constructor(
    program: CompiledProgram,
    private readonly index: number,
    builder: Builder,
  ) {
    const info = (this.info = program.reflection.blocks[index]);
    const reads = (stage: ShaderStage, { name }: UniformInfo): boolean => !!slotText(program, 'glsl', stage, `uniform ${name}`);
    const builtIn = index === 0 ? info.members.filter(isBuiltIn) : [];
    this.isPrecise = builder.renderer.highPrecision;
    this.members = info.members.filter((one) => !builtIn.includes(one)).map((one) => [one, pathOf(one.name)]);
    this.matrices = builtIn.filter((one) => /^(model|normal)/.test(one.name) && info.stages.some((stage) => reads(stage, one)));

    for (const stages of isWebGpu(builder.renderer) ? [info.stages] : info.stages.map((stage) => [stage])) {
      const node = buffer(new Float32Array(info.size / 4), 'vec4', info.size / 16);
      const [binding] = bind(builder, node, 'buffer', stages);
      const readsMatrices = this.matrices.some((one) => stages.some((stage) => reads(stage, one)));
      const refresh = (uploaded: Uploaded): boolean => this.refresh(uploaded, readsMatrices);
      binding.update = function () {
        return refresh(this);
      };
      this.nodes.push(node);
      for (const stage of stages) this.bindings.set(stage, binding);
    }
  }

  /** Comes before each object's bindings are updated. */
  select(frame: Frame): void {
    const material = frame.material as GlslMaterial;
    let packed = this.packed.get(material);
    if (!packed) this.packed.set(material, (packed = { values: new BlockValues(this.info), renderId: -1 }));
    const { values } = packed;
    this.values = values;
    this.object = pointsOf(frame.object);
    this.camera = frame.camera;
    for (const node of this.nodes) node.value = values.floats;
    if (this.index === 0 && 'isPoints' in this.object !== (values.floats[header.points.offset / 4] !== 0))
      values.set(header.points, 'isPoints' in this.object);
    if (packed.renderId === frame.renderId && !material.uniformsNeedUpdate) return;
    packed.renderId = frame.renderId;
    if (this.index > 0) return this.packGroup(material);
    values.set(header.depthFar, 1);
    values.set(header.viewport, drawnSize(frame.renderer, true));
    for (const [member, path] of this.members)
      values.set(member, fromRenderer(member.name, frame) ?? valueAt(material.uniforms, path));
  }

  /** A `UniformsGroup` lists its values in the order of the block's members. */
  private packGroup(material: GlslMaterial): void {
    const { name, members } = this.info;
    const group = material.uniformsGroups.find((one) => (one as { name?: string }).name === name);
    if (!group) refuse(material, `no UniformsGroup in "uniformsGroups" is named "${name}", as the shader's block is.`);
    let next = 0;
    const uniforms = (group.uniforms as (Uniform | Uniform[])[]).flat();
    for (const member of members) {
      const first = uniforms[next++]?.value;
      const isSpread = member.arrayLength && !Array.isArray(first) && !ArrayBuffer.isView(first);
      const rest = isSpread ? uniforms.slice(next, (next += member.arrayLength! - 1)).map(({ value }) => value) : [];
      this.values.set(member, isSpread ? [first, ...rest] : first);
    }
  }

  private refresh(uploaded: Uploaded, readsMatrices: boolean): boolean {
    const { values, object, isPrecise } = this;
    let isStale = uploaded.values !== values || uploaded.version !== values.version;
    uploaded.values = values;
    uploaded.version = values.version;
    if (!readsMatrices) return isStale;

    const world = object.matrixWorld;
    const last = (uploaded.matrix ??= []);
    for (let at = 0; at < 16; at++) {
      if (last[at] !== world.elements[at]) isStale = true;
      last[at] = world.elements[at];
    }
    if (!isStale && !isPrecise) return false;
    const placed = isPrecise ? modelView.multiplyMatrices(this.camera.matrixWorldInverse, world) : world;
    for (const { name, offset, rows } of this.matrices) {
      const { elements } = rows === 3 ? normal.getNormalMatrix(placed) : name === 'modelMatrix' ? world : placed;
      for (let at = 0; at < elements.length; at++) values.floats[offset / 4 + 4 * ((at / rows) | 0) + (at % rows)] = elements[at];
    }
    return true;
  }
}
