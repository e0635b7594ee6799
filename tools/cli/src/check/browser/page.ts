// This file runs in the browser, and imports nothing but types.
/// <reference types="@webgpu/types" />
import type { Reflection, ShaderStage } from '@biprism/device';
import type { Translation } from './submission.js';

/** One thing that a browser's compiler said. */
export interface Remark {
  readonly api: 'WebGPU' | 'WebGL2';
  /** Absent where it is about a whole program, or a `.wgsl` file. */
  readonly stage?: ShaderStage | 'compute';
  /** An `info` explains the remark before it. */
  readonly type: 'error' | 'warning' | 'info';
  readonly message: string;
  /** From 1, in the text that the browser was given. Absent where it names no place. */
  readonly line?: number;
  readonly column?: number;
  readonly length?: number;
}

let device: GPUDevice;
let gl: WebGL2RenderingContext;
let lost: string | undefined;

/** Returns the API that the browser lacks, if any. */
export async function open(): Promise<string | undefined> {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) return 'WebGPU';
  // A `.wgsl` file may enable any feature. The limits stay at those that every device has.
  device = await adapter.requestDevice({ requiredFeatures: [...adapter.features] as GPUFeatureName[] });
  void device.lost.then(({ message }) => (lost = message));
  const context = document.createElement('canvas').getContext('webgl2');
  if (!context) return 'WebGL2';
  gl = context;
  return undefined;
}

export async function compile(input: string | Translation): Promise<Remark[]> {
  const remarks =
    typeof input === 'string'
      ? (await createModule(input)).remarks
      : [...(await compileWgsl(input)), ...compileGlsl(input.glsl)];
  // A lost device takes anything without a word.
  if (lost !== undefined || gl.isContextLost()) throw new Error(`its GPU was lost. ${lost ?? ''}`);
  return remarks;
}

async function createModule(
  code: string,
  stage?: Remark['stage'],
): Promise<{ module: GPUShaderModule; remarks: Remark[] }> {
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ code });
  const [error, { messages }] = await Promise.all([device.popErrorScope(), module.getCompilationInfo()]);
  const remarks: Remark[] = messages.map(({ type, message, lineNum, linePos, length }) => {
    return { api: 'WebGPU', stage, type, message, ...(lineNum > 0 && { line: lineNum, column: linePos, length }) };
  });
  if (error && !remarks.some(isError)) remarks.push({ api: 'WebGPU', stage, type: 'error', message: error.message });
  return { module, remarks };
}

const isError = ({ type }: Remark): boolean => type === 'error';

async function compileWgsl({ wgsl, reflection }: Translation): Promise<Remark[]> {
  const stages = (['vertex', 'fragment', 'compute'] as const).filter((stage) => wgsl[stage]);
  const created = await Promise.all(stages.map((stage) => createModule(wgsl[stage]!, stage)));
  const remarks = created.flatMap((one) => one.remarks);
  if (remarks.some(isError)) return remarks;
  const [first, second] = created.map(({ module }) => ({ module, entryPoint: 'main' }));
  try {
    if (wgsl.compute) await device.createComputePipelineAsync({ layout: 'auto', compute: first });
    else await device.createRenderPipelineAsync(renderPipeline(first, second, reflection));
    return remarks;
  } catch (error) {
    return [...remarks, { api: 'WebGPU', type: 'error', message: (error as Error).message }];
  }
}

/** The plainest state that fits the program. Its formats are the narrowest, so that they exceed no limit themselves. */
function renderPipeline(
  vertex: GPUProgrammableStage,
  fragment: GPUProgrammableStage,
  { attributes, outputs }: Reflection,
): GPURenderPipelineDescriptor {
  const inputFormats = { float: 'float32x4', int: 'sint32x4', uint: 'uint32x4', bool: 'uint32x4' } as const;
  const outputFormats = { float: 'r8unorm', int: 'r8sint', uint: 'r8uint', bool: 'r8uint' } as const;
  const inputs = attributes.flatMap(({ location, columns, arrayLength = 1, scalar }) =>
    Array.from({ length: columns * arrayLength }, (_, index) => {
      return { shaderLocation: location + index, offset: 0, format: inputFormats[scalar] };
    }),
  );
  const targets: GPUColorTargetState[] = [];
  for (const { location, scalar } of outputs) targets[location] = { format: outputFormats[scalar] };
  return {
    layout: 'auto',
    vertex: { ...vertex, buffers: [{ arrayStride: 16, attributes: inputs }] },
    fragment: { ...fragment, targets: Array.from(targets, (target) => target ?? null) },
    depthStencil: { format: 'depth24plus', depthWriteEnabled: true, depthCompare: 'less' },
  };
}

function compileGlsl({ vertex, fragment }: Translation['glsl']): Remark[] {
  // A kernel that only WebGPU runs has no GLSL.
  if (!vertex || !fragment) return [];
  const program = gl.createProgram();
  const remarks = [...attach(program, 'vertex', vertex), ...attach(program, 'fragment', fragment)];
  if (remarks.length === 0) {
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS))
      remarks.push({ api: 'WebGL2', type: 'error', message: gl.getProgramInfoLog(program) || 'it does not link' });
  }
  gl.deleteProgram(program);
  return remarks;
}

function attach(program: WebGLProgram, stage: ShaderStage, source: string): Remark[] {
  const shader = gl.createShader(stage === 'vertex' ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER);
  if (!shader) return [];
  gl.shaderSource(shader, source);
  gl.compileShader(shader);
  gl.attachShader(program, shader);
  const compiled = gl.getShaderParameter(shader, gl.COMPILE_STATUS) as boolean;
  const log = gl.getShaderInfoLog(shader) || 'it does not compile';
  gl.deleteShader(shader);
  if (compiled) return [];
  const [, line, message = log] = /^ERROR: (?:\d+:(\d+): )?(.*)/m.exec(log) ?? [];
  return [{ api: 'WebGL2', stage, type: 'error', message, line: Number(line) || undefined }];
}
