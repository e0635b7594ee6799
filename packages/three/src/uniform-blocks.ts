// Each object has a copy of the program's blocks, which is uploaded only when the material's values or its matrix change.
import type { BlockInfo, CompiledProgram, ShaderStage, UniformInfo } from '@biprism/device';
import { slotText } from '@biprism/device/backend';
import { buffer } from 'three/tsl';
import {
  Color,
  Matrix3,
  Matrix4,
  SRGBColorSpace,
  type Fog,
  type FogExp2,
  type Object3D,
  type Uniform,
} from 'three/webgpu';
import { BlockValues, pathOf, valueAt } from './block-values.js';
import { drawnSize, frameFields, isEncodedLater } from './frame-block.js';
import type { GlslMaterial } from './glsl-material.js';
import { bind, isWebGpu, type Binding, type Builder, type Frame } from './internals.js';
import { refuse } from './refuse.js';
import { pointsOf } from './sized-points.js';

const [modelView, normal, color] = [
  /* @__PURE__ */ new Matrix4(),
  /* @__PURE__ */ new Matrix3(),
  /* @__PURE__ */ new Color(),
];
const header = {
  depthFar: { scalar: 'float', columns: 1, rows: 1, offset: 4 },
  viewport: { scalar: 'float', columns: 1, rows: 2, offset: 8 },
  points: { scalar: 'int', columns: 1, rows: 1, offset: 20 },
} as const;

const fogOf = ({ scene, material }: Frame): (Fog & FogExp2) | null =>
  (material as GlslMaterial).fog ? (scene.fog as Fog & FogExp2) : null;

/** What WebGLRenderer writes into a material's uniforms. */
const fromRenderer = new Map<string, (frame: Frame) => unknown>([
  [
    'toneMappingExposure',
    ({ renderer, material }) =>
      (material as GlslMaterial).uniforms.toneMappingExposure?.value ?? renderer.toneMappingExposure,
  ],
  [
    'fogColor',
    (frame) =>
      isEncodedLater(frame.renderer) ? fogOf(frame)?.color.getRGB(color, SRGBColorSpace) : fogOf(frame)?.color,
  ],
  ['fogNear', (frame) => fogOf(frame)?.near],
  ['fogFar', (frame) => fogOf(frame)?.far],
  ['fogDensity', (frame) => fogOf(frame)?.density],
]);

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

/** A material's values, with a count of the changes to those that each binding's stages read. */
interface Packed {
  readonly values: BlockValues;
  readonly versions: number[];
  renderId: number;
  isPoints: boolean;
}

/** What an object's binding last uploaded. */
interface Uploaded extends Binding {
  packed?: Packed;
  version?: number;
  matrix?: number[];
}

interface Member {
  readonly info: UniformInfo;
  readonly path: readonly string[];
  readonly given?: (frame: Frame) => unknown;
  /** A bit for each binding that reads it. */
  readonly readers: number;
}

const everyReader = -1;

function touch({ versions }: Packed, readers: number): void {
  for (let at = 0; at < versions.length; at++) versions[at] += (readers >> at) & 1;
}

export class UniformBlock {
  /** By the stage that reads it. GLSL ES has a block for each stage, and WGSL one for both. */
  readonly bindings = new Map<ShaderStage, Binding>();
  private readonly info: BlockInfo;
  private readonly members: readonly Member[];
  private readonly matrices: readonly UniformInfo[];
  private readonly byMaterial = new WeakMap<GlslMaterial, Packed>();
  private readonly nodes: { value: unknown }[] = [];
  private readonly isPrecise: boolean;
  private readonly readsViewport: boolean;
  private packed!: Packed;
  private object!: Object3D;
  private camera!: Frame['camera'];

  constructor(
    program: CompiledProgram,
    private readonly index: number,
    builder: Builder,
  ) {
    const block = (this.info = program.reflection.blocks[index]);
    const groups = isWebGpu(builder.renderer) ? [block.stages] : block.stages.map((stage) => [stage]);
    const readersOf = ({ name }: UniformInfo): number =>
      groups.reduce(
        (bits, stages, at) =>
          bits | (+stages.some((stage) => slotText(program, 'glsl', stage, `uniform ${name}`)) << at),
        0,
      );
    const builtIn = index === 0 ? block.members.filter(isBuiltIn) : [];
    this.isPrecise = builder.renderer.highPrecision;
    this.readsViewport = program.reflection.sizedPoints;
    this.matrices = builtIn.filter((one) => /^(model|normal)/.test(one.name) && readersOf(one));
    // No slot marks the reads of an array, or of a whole struct.
    this.members = block.members
      .filter((info) => !builtIn.includes(info))
      .map((info) => ({
        info,
        path: pathOf(info.name),
        given: fromRenderer.get(info.name),
        readers: info.arrayLength || /\W/.test(info.name) ? everyReader : readersOf(info),
      }))
      .filter(({ readers }) => readers !== 0);

    for (const [at, stages] of groups.entries()) {
      const node = buffer(new Float32Array(block.size / 4), 'vec4', block.size / 16);
      const [binding] = bind(builder, node, 'buffer', stages);
      const readsMatrices = this.matrices.some((one) => (readersOf(one) >> at) & 1);
      const refresh = (uploaded: Uploaded): boolean => this.refresh(uploaded, at, readsMatrices);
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
    const packed = (this.packed = this.byMaterial.get(material) ?? this.start(material));
    const { values } = packed;
    this.object = pointsOf(frame.object);
    this.camera = frame.camera;
    for (const node of this.nodes) node.value = values.floats;
    const isPoints = 'isPoints' in this.object;
    if (this.index === 0 && isPoints !== packed.isPoints && values.set(header.points, (packed.isPoints = isPoints)))
      touch(packed, everyReader);
    if (packed.renderId === frame.renderId && !material.uniformsNeedUpdate) return;
    packed.renderId = frame.renderId;
    if (this.index > 0) return this.packGroup(material);
    let changed = this.readsViewport && values.set(header.viewport, drawnSize(frame.renderer, true)) ? everyReader : 0;
    for (const { info, path, given, readers } of this.members)
      if (values.set(info, given?.(frame) ?? valueAt(material.uniforms, path))) changed |= readers;
    touch(packed, changed);
  }

  private start(material: GlslMaterial): Packed {
    const packed = {
      values: new BlockValues(this.info),
      versions: this.nodes.map(() => 0),
      renderId: -1,
      isPoints: false,
    };
    if (this.index === 0) packed.values.set(header.depthFar, 1);
    this.byMaterial.set(material, packed);
    return packed;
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
      if (this.packed.values.set(member, isSpread ? [first, ...rest] : first)) touch(this.packed, everyReader);
    }
  }

  private refresh(uploaded: Uploaded, binding: number, readsMatrices: boolean): boolean {
    const { packed, object, isPrecise } = this;
    let isStale = uploaded.packed !== packed || uploaded.version !== packed.versions[binding];
    uploaded.packed = packed;
    uploaded.version = packed.versions[binding];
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
      for (let at = 0; at < elements.length; at++)
        packed.values.floats[offset / 4 + 4 * ((at / rows) | 0) + (at % rows)] = elements[at];
    }
    return true;
  }
}
