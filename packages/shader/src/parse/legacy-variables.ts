// The fixed-function pipeline's variables become ordinary attributes, varyings and uniforms under their own names.
import { fail } from '../source/report.js';
import type { Token } from '../tokens/lexer.js';
import { baseType, builtinType, range, type StructType, type Type } from '../tree/data-types.js';
import { noQualifiers, type Variable } from '../tree/tree.js';
import type { Parser } from './parser-state.js';

/** With the location that drivers have always given each. */
const attributes: readonly (readonly [RegExp, string, number])[] = [
  [/^gl_Vertex$/, 'vec4', 0],
  [/^gl_Normal$/, 'vec3', 2],
  [/^gl_Color$/, 'vec4', 3],
  [/^gl_SecondaryColor$/, 'vec4', 4],
  [/^gl_FogCoord$/, 'float', 5],
  [/^gl_MultiTexCoord([0-7])$/, 'vec4', 8],
];

/** What a vertex or geometry stage may write, beyond the position and the point size. */
export const builtinVaryings: Readonly<Record<string, string>> = {
  gl_ClipDistance: 'float[0]',
  gl_ClipVertex: 'vec4',
  gl_FrontColor: 'vec4',
  gl_BackColor: 'vec4',
  gl_FrontSecondaryColor: 'vec4',
  gl_BackSecondaryColor: 'vec4',
  gl_TexCoord: 'vec4[0]',
  gl_FogFragCoord: 'float',
};

/** The output that feeds each built-in fragment input. Two-sided colour is off, as it starts in OpenGL. */
export const builtinSources: Readonly<Record<string, string>> = {
  gl_ClipDistance: 'gl_ClipDistance',
  gl_Color: 'gl_FrontColor',
  gl_SecondaryColor: 'gl_FrontSecondaryColor',
  gl_TexCoord: 'gl_TexCoord',
  gl_FogFragCoord: 'gl_FogFragCoord',
};

/** The most elements of `gl_TexCoord` or `gl_ClipDistance`. */
export const builtinVaryingLength = 8;

const uniforms: readonly (readonly [RegExp, string])[] = [
  [/^gl_(ModelView|Projection|ModelViewProjection)Matrix(Inverse)?(Transpose)?$/, 'mat4'],
  [/^gl_TextureMatrix(Inverse)?(Transpose)?$/, 'mat4[8]'],
  [/^gl_NormalMatrix$/, 'mat3'],
  [/^gl_NormalScale$/, 'float'],
  [/^gl_(ClipPlane|TextureEnvColor|(Eye|Object)Plane[STRQ])$/, 'vec4[8]'],
  [/^gl_Point$/, 'gl_PointParameters'],
  [/^gl_(Front|Back)Material$/, 'gl_MaterialParameters'],
  [/^gl_LightSource$/, 'gl_LightSourceParameters[8]'],
  [/^gl_LightModel$/, 'gl_LightModelParameters'],
  [/^gl_(Front|Back)LightModelProduct$/, 'gl_LightModelProducts'],
  [/^gl_(Front|Back)LightProduct$/, 'gl_LightProducts[8]'],
  [/^gl_Fog$/, 'gl_FogParameters'],
];

const structs: Readonly<Record<string, string>> = {
  gl_DepthRangeParameters: 'float near far diff',
  gl_PointParameters: `float size sizeMin sizeMax fadeThresholdSize
    distanceConstantAttenuation distanceLinearAttenuation distanceQuadraticAttenuation`,
  gl_MaterialParameters: 'vec4 emission ambient diffuse specular; float shininess',
  gl_LightSourceParameters: `vec4 ambient diffuse specular position halfVector; vec3 spotDirection;
    float spotExponent spotCutoff spotCosCutoff constantAttenuation linearAttenuation quadraticAttenuation`,
  gl_LightModelParameters: 'vec4 ambient',
  gl_LightModelProducts: 'vec4 sceneColor',
  gl_LightProducts: 'vec4 ambient diffuse specular',
  gl_FogParameters: 'vec4 color; float density start end scale',
};

export function builtinStruct(parser: Parser, name: string, at: Token): StructType | undefined {
  if (!Object.hasOwn(structs, name)) return undefined;
  if (!parser.builtinStructs.has(name)) {
    const members = structs[name].split(';').flatMap((group) => {
      const [type, ...names] = group.trim().split(/\s+/);
      return names.map((own) => ({ name: own, at, type: builtinType(type)!, qualifiers: noQualifiers }));
    });
    parser.builtinStructs.set(name, { kind: 'struct', name, at, members, block: false });
  }
  return parser.builtinStructs.get(name);
}

export function typeFrom(parser: Parser, text: string, at: Token): Type {
  const [name, length] = text.split(/[[\]]/);
  const element = builtinType(name) ?? builtinStruct(parser, name, at)!;
  return length ? { kind: 'array', element, length: Number(length) } : element;
}

export function legacyVariable(parser: Parser, name: string, at: Token): Variable | undefined {
  const { stage } = parser;
  const make = (type: string, storage: Variable['storage']): Variable => {
    if (parser.dialect.es && name !== 'gl_ClipDistance') {
      fail('glsl/undeclared', `'${name}' is fixed-function state, which GLSL ES does not have`, at, [
        'declare an attribute, uniform or varying of your own in its place',
      ]);
    }
    return { kind: 'variable', name, at, type: typeFrom(parser, type, at), storage, qualifiers: noQualifiers };
  };
  const attribute = attributes.find(([pattern]) => pattern.test(name));
  if (attribute && stage === 'vertex') {
    const [pattern, type, location] = attribute;
    return { ...make(type, 'in'), usualLocation: location + Number(pattern.exec(name)![1] ?? 0) };
  }
  if (stage === 'fragment' && Object.hasOwn(builtinSources, name))
    return make(builtinVaryings[builtinSources[name]], 'in');
  const isOutput = Object.hasOwn(builtinVaryings, name);
  if (isOutput && (stage === 'vertex' || stage === 'geometry')) return make(builtinVaryings[name], 'out');
  if (attribute || isOutput) fail('glsl/undeclared', `'${name}' does not exist in the ${stage} stage`, at);
  const type = uniforms.find(([pattern]) => pattern.test(name))?.[1];
  if (!type) return undefined;
  const variable = make(type, 'uniform');
  return { ...variable, value: initialState(name, variable.type) };
}

const black = [0, 0, 0, 1];
const white = [1, 1, 1, 1];
const grey = (level: number): number[] => [level, level, level, 1];

/** What OpenGL starts with, member by member. Only light 0 has a colour. */
const startingValues: readonly (readonly [RegExp, (index: number) => (number | number[])[]])[] = [
  [/NormalScale/, () => [1]],
  [/PlaneS/, () => [1, 0, 0, 0]],
  [/PlaneT/, () => [0, 1, 0, 0]],
  [/Point/, () => [1, 0, 1, 1, 1, 0, 0]],
  [/Material/, () => [black, grey(0.2), grey(0.8), black, 0]],
  [
    /LightSource/,
    (i) => [black, i ? black : white, i ? black : white, [0, 0, 1, 0], [0, 0, 1, 0], [0, 0, -1], 0, 180, -1, 1, 0, 0],
  ],
  [/LightModelProduct/, () => [grey(0.04)]],
  [/LightModel/, () => [grey(0.2)]],
  [/LightProduct/, (i) => [black, i ? black : grey(0.8), black]],
  [/Fog/, () => [[0, 0, 0, 0], 1, 0, 1, 1]],
];

function initialState(name: string, type: Type): number[] | undefined {
  const base = baseType(type);
  const size = base.kind === 'numeric' ? base.columns : 1;
  const identity = (): number[] => range(size * size).map((cell) => Number(cell % (size + 1) === 0));
  const valueOf = size > 1 ? identity : startingValues.find(([pattern]) => pattern.test(name))?.[1];
  return (
    valueOf && range(type.kind === 'array' ? type.length : 1).flatMap((index) => valueOf(index).flat().map(Math.fround))
  );
}
