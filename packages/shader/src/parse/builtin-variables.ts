// A built-in variable becomes an ordinary global the first time that a shader names it.
import { limits } from '../contract/limits.js';
import type { Stage } from '../contract/types.js';
import { fail } from '../source/report.js';
import type { Token } from '../tokens/lexer.js';
import { builtinType, numeric, type Type } from '../tree/data-types.js';
import { noQualifiers, type Variable } from '../tree/tree.js';
import { builtinStruct, builtinVaryingLength } from './legacy-variables.js';
import type { Parser } from './parser-state.js';

const systemVariables: Readonly<Record<string, readonly [Stage, 'in' | 'out', string]>> = {
  gl_VertexID: ['vertex', 'in', 'int'],
  gl_InstanceID: ['vertex', 'in', 'int'],
  gl_BaseVertex: ['vertex', 'in', 'int'],
  gl_BaseInstance: ['vertex', 'in', 'int'],
  gl_Position: ['vertex', 'out', 'vec4'],
  gl_PointSize: ['vertex', 'out', 'float'],
  gl_FragCoord: ['fragment', 'in', 'vec4'],
  gl_FrontFacing: ['fragment', 'in', 'bool'],
  gl_PointCoord: ['fragment', 'in', 'vec2'],
  gl_FragDepth: ['fragment', 'out', 'float'],
};

export const builtinSynonyms: ReadonlyMap<string, string> = new Map([
  ['gl_VertexIndex', 'gl_VertexID'],
  ['gl_InstanceIndex', 'gl_InstanceID'],
  ['gl_InstanceIDARB', 'gl_InstanceID'],
  ['gl_BaseVertexARB', 'gl_BaseVertex'],
  ['gl_BaseInstanceARB', 'gl_BaseInstance'],
  ['gl_FragDepthEXT', 'gl_FragDepth'],
]);

/** What both APIs guarantee. */
const constants: Readonly<Record<string, number>> = {
  gl_MaxVertexAttribs: limits.attributes,
  gl_MaxVertexUniformVectors: 256,
  gl_MaxVertexUniformComponents: 1024,
  gl_MaxFragmentUniformVectors: 256,
  gl_MaxFragmentUniformComponents: 1024,
  gl_MaxVaryingVectors: limits.varyings,
  gl_MaxVaryingFloats: 4 * limits.varyings,
  gl_MaxVaryingComponents: 4 * limits.varyings,
  gl_MaxVertexOutputVectors: limits.varyings + 1,
  gl_MaxFragmentInputVectors: limits.varyings,
  gl_MaxVertexTextureImageUnits: 16,
  gl_MaxTextureImageUnits: 16,
  gl_MaxCombinedTextureImageUnits: 32,
  gl_MaxGeometryOutputVertices: limits.emittedVertices,
  gl_MaxGeometryTotalOutputComponents: 1024,
  gl_MaxVertexOutputComponents: 4 * limits.varyings + 4,
  gl_MaxFragmentInputComponents: 4 * limits.varyings,
  gl_MaxGeometryInputComponents: 64,
  gl_MaxGeometryOutputComponents: 4 * limits.varyings + 4,
  gl_MaxGeometryVaryingComponents: 4 * limits.varyings,
  gl_MaxGeometryUniformComponents: 1024,
  gl_MaxGeometryTextureImageUnits: 16,
  gl_MaxClipDistances: builtinVaryingLength,
  gl_MaxTextureCoords: builtinVaryingLength,
  gl_MaxClipPlanes: 8,
  gl_MaxLights: 8,
  gl_MaxTextureUnits: 8,
  gl_MaxDrawBuffers: 4,
  gl_MinProgramTexelOffset: -8,
  gl_MaxProgramTexelOffset: 7,
};

const unsupported =
  /^gl_(CullDistance|Layer|ViewportIndex|Sample\w+|NumSamples|HelperInvocation|DrawID|ViewIndex|\w+(ARB|EXT|NV|AMD|KHR|OES)|Max[A-Z]\w+)$/;

export const builtinVariableNames = (): string[] => [...Object.keys(systemVariables), 'gl_FragColor', 'gl_DepthRange'];

export function builtinVariable(parser: Parser, name: string, at: Token): Variable | undefined {
  const { stage } = parser;
  const common = { kind: 'variable', name, at, qualifiers: noQualifiers } as const;
  const requireStage = (home: Stage): void => {
    if (home !== stage) fail('glsl/undeclared', `'${at.text}' exists only in the ${home} stage`, at);
  };
  if (Object.hasOwn(systemVariables, name)) {
    const [home, storage, type] = systemVariables[name];
    requireStage(home);
    return { ...common, type: builtinType(type)!, storage, system: true };
  }
  // A varying like any other: the stage before is made to write it.
  if (name === 'gl_PrimitiveID') {
    requireStage('fragment');
    return { ...common, type: numeric('int'), storage: 'in' };
  }
  if (name === 'gl_FragColor' || name === 'gl_FragData') {
    requireStage('fragment');
    const color = numeric('float', 4);
    const type: Type = name === 'gl_FragColor' ? color : { kind: 'array', element: color, length: 0 };
    return { ...common, type, storage: 'out' };
  }
  if (name === 'gl_DepthRange') {
    const type = builtinStruct(parser, 'gl_DepthRangeParameters', at)!;
    return { ...common, type, storage: 'in', system: true };
  }
  if (Object.hasOwn(constants, name))
    return { ...common, type: numeric('int'), storage: 'const', value: [constants[name]] };
  if (unsupported.test(name)) fail('unsupported/feature', `'${name}' is not supported`, at);
  return undefined;
}
