// Folds the vertex and geometry stages into one vertex stage. Each input primitive becomes a list of as many shapes
// as the stage can emit. Every vertex of that list runs both stages, and keeps the one emitted vertex that is its own.
import type { GeometryInfo } from '@biprism/device';
import { connectGeometryInputs } from '../link/varyings.js';
import { vectorsIn } from '../link/vectors.js';
import { lowerGlobalInitializers } from '../lower/global-initializers.js';
import type { Report } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { systemName } from '../parse/builtin-variables.js';
import { code, codeStatement, declaration } from '../tree/build.js';
import { baseType, numeric, shareSizes, typeCode, voidType, type StructType } from '../tree/data-types.js';
import { inputVertices, outputVertices } from '../parse/stage-layout.js';
import { noQualifiers, type Shader, type StageLayout, type Statement, type Variable } from '../tree/tree.js';
import { everywhere, mapExpressions } from '../tree/walk.js';
import { isolate, newMain, withoutRepeats, type Generate } from './combine.js';
import { vertexFetch } from './vertex-fetch.js';

const lists = { points: 'points', line_strip: 'lines', triangle_strip: 'triangles' } as const;
const hidden = 'vec4(2.0, 2.0, 2.0, -1.0)';

/** The output that feeds `gl_PrimitiveID` where no geometry stage writes it. */
function primitiveId(at: Span): Variable {
  const type = numeric('int');
  return {
    kind: 'variable',
    name: 'gl_PrimitiveID',
    glsl: 'bp_primitive',
    at,
    type,
    storage: 'out',
    qualifiers: noQualifiers,
    written: true,
  };
}

/** With no geometry stage, each shape only needs vertices of its own to carry its number. */
export function foldPrimitiveId(vertex: Shader, generate: Generate, report: Report): Shader {
  const { at } = vertex.main;
  const fetch = vertexFetch(vertex, generate, report);
  const id = primitiveId(at);
  const initializers = lowerGlobalInitializers(vertex, 'vertex');
  const { main, definition } = newMain('bp_fold', at, [
    `${id.glsl} = bp_VertexID / ${fetch.verticesPerShape};`,
    ...fetch.load('bp_VertexID'),
    ...initializers.calls,
    `${vertex.main.glsl}();`,
  ]);
  return {
    ...vertex,
    main,
    body: withoutRepeats([...fetch.library.body, ...initializers.body, declaration(id), definition]),
    globals: [...vertex.globals, ...fetch.library.globals, id],
    geometry: {},
  };
}

function describe({ layout }: Shader): { info: Required<GeometryInfo>; inputs: number; corners: number } {
  const { input, output, max_vertices: most, invocations = 1 } = layout as Required<StageLayout>;
  const corners = outputVertices[output];
  const vertices = invocations * corners * Math.max(0, most - corners + 1);
  const info = { input: input.replace('_', '-') as Required<GeometryInfo>['input'], output: lists[output], vertices };
  return { info, inputs: inputVertices[input], corners };
}

/** Shape `n` is whole if the emitted vertices from `n` on lie in one strip. Every other triangle swaps two corners. */
function emitter(outputs: readonly Variable[], corners: number, most: number): string {
  return `${outputs.map(({ type }, index) => `${typeCode(type)} bp_kept${index}_data;`).join('\n')}
void bp_emit() {
  int bp_place = bp_emitted - bp_shape;
  if (bp_place == 0 && bp_corner < 2 && ${corners === 3} && (bp_strip & 1) == 1) bp_corner = 1 - bp_corner;
  if (bp_place == bp_corner) { ${outputs.map(({ glsl }, index) => `bp_kept${index}_data = ${glsl};`).join(' ')} }
  if (bp_place == ${corners - 1} && bp_strip >= ${corners - 1} && bp_emitted < ${most}) bp_whole = true;
  bp_emitted++;
  bp_strip++;
}`;
}

function withEmitCalls(body: readonly Statement[]): Statement[] {
  const rewrite = everywhere((node) => {
    if (node.kind !== 'builtin' || !/^(EmitVertex|EndPrimitive)$/.test(node.name)) return node;
    return code(node.at, voidType)`${node.name === 'EmitVertex' ? 'bp_emit' : 'bp_end'}(${node.operands})`;
  });
  return body.map((item) => mapExpressions(item, rewrite));
}

/** Copies the vertex stage's built-in outputs to an element of `gl_in`. */
function fillPerVertex(perVertex: Variable, vertex: Shader): string[] {
  return (baseType(perVertex.type) as StructType).members.flatMap(({ name, glsl, type, qualifiers: { words } }) => {
    const place = `${perVertex.glsl}[bp_input].${glsl}`;
    if (name === 'gl_Position' || name === 'gl_PointSize') return `${place} = ${systemName(name)};`;
    const output = vertex.globals.find((variable) => variable.name === name);
    if (output) shareSizes(type, output.type);
    const written = output ? vectorsIn(output.glsl, output.type, words) : [];
    return vectorsIn(place, type, words)
      .slice(0, written.length)
      .map(({ access }, index) => `${access} = ${written[index].access};`);
  });
}

const emitState = `int bp_shape; int bp_corner; int bp_emitted = 0; int bp_strip = 0; bool bp_whole = false;
void bp_emit();
void bp_end() { bp_strip = 0; }`;

/** The vertex stage is absent when the geometry stage is checked alone. */
export function foldGeometry(vertex: Shader | undefined, geometry: Shader, generate: Generate, report: Report): Shader {
  const { at } = isolate(geometry, 'geometry').main;
  const { info, inputs, corners } = describe(geometry);
  const perInvocation = Math.max(1, info.vertices / (geometry.layout.invocations ?? 1));
  const fetch = vertexFetch(vertex, generate, report);
  const first = vertex && lowerGlobalInitializers(vertex, 'vertex');
  const second = lowerGlobalInitializers(geometry, 'geometry');
  const find = (name: string): Variable | undefined => geometry.globals.find((variable) => variable.name === name);
  const set = (name: string, value: string): string[] => (find(name) ? [`${find(name)!.glsl} = ${value};`] : []);
  const id = find('gl_PrimitiveID') ? [] : [primitiveId(at)];
  const outputs = geometry.globals.filter(({ storage }) => storage === 'out');
  const perVertex = find('gl_in');

  const runVertexStage = vertex && [
    `for (int bp_input = 0; bp_input < ${inputs}; bp_input++) {`,
    ...fetch.load(`bp_number * ${inputs} + bp_input`),
    ...first!.calls,
    `${vertex.main.glsl}();`,
    ...connectGeometryInputs(vertex, geometry, 'bp_input', report),
    ...(perVertex ? fillPerVertex(perVertex, vertex) : []),
    '}',
  ];
  const { main, definition } = newMain('bp_fold', at, [
    `int bp_number = bp_VertexID / ${Math.max(1, info.vertices)};`,
    `int bp_slot = bp_VertexID - bp_number * ${info.vertices};`,
    `bp_shape = bp_slot % ${perInvocation} / ${corners};`,
    `bp_corner = bp_slot % ${corners};`,
    ...(runVertexStage ?? []),
    ...set('gl_PrimitiveIDIn', 'bp_number'),
    ...set('gl_InvocationID', `bp_slot / ${perInvocation}`),
    ...set('gl_PointSize', '1.0'),
    ...id.map(({ glsl }) => `${glsl} = bp_number;`),
    ...second.calls,
    `${geometry.main.glsl}();`,
    ...outputs.map(({ glsl }, index) => `${glsl} = bp_kept${index}_data;`),
    `bp_Position = bp_whole ? ${find('gl_Position')?.glsl ?? hidden} : ${hidden};`,
    `bp_PointSize = ${find('gl_PointSize')?.glsl ?? '1.0'};`,
  ]);

  // The folded stage has the vertex stage's inputs and the geometry stage's outputs.
  const fromVertex = (variable: Variable): boolean => variable.storage !== 'out' || variable.system === true;
  const fromGeometry = ({ storage, name, system }: Variable): boolean =>
    name === 'gl_DepthRange' || (storage !== 'in' && !system);
  return {
    ...geometry,
    stage: 'vertex',
    dialect: vertex && !vertex.dialect.es && geometry.dialect.es ? vertex.dialect : geometry.dialect,
    main,
    body: withoutRepeats([
      ...fetch.library.body,
      ...(first?.body ?? []),
      codeStatement(at, emitState),
      ...withEmitCalls(second.body),
      ...id.map((variable) => declaration(variable)),
      codeStatement(at, emitter(outputs, corners, geometry.layout.max_vertices!)),
      definition,
    ]),
    globals: [
      ...(vertex?.globals.filter(fromVertex) ?? []),
      ...geometry.globals.filter(fromGeometry),
      ...fetch.library.globals,
      ...id,
    ],
    used: new Map([...[...(vertex?.used ?? [])].filter(([{ storage }]) => storage !== 'out'), ...geometry.used]),
    geometry: info,
  };
}
