// Folds the vertex and geometry stages into one vertex stage. Each input primitive becomes a list of as many shapes
// as the stage can emit. Every vertex of that list runs both stages, and keeps the one emitted vertex that is its own.
import type { GeometryInfo } from '@biprism/device';
import { findSystem, vertexSystem, withSystem } from '../link/system.js';
import { connectGeometryInputs } from '../link/varyings.js';
import { vectorsIn } from '../link/vectors.js';
import { lowerGlobalInitializers } from '../lower/global-initializers.js';
import { quote } from '../parse/quote.js';
import { inputVertices, outputVertices } from '../parse/stage-layout.js';
import type { Report } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { assign, assignment, call, counted, definition, element, field, use, variableOf } from '../tree/build.js';
import { baseType, numeric, shareSizes, type StructType } from '../tree/data-types.js';
import type { Expression, Shader, StageLayout, Statement, Variable } from '../tree/tree.js';
import { rewriteAll } from '../tree/walk.js';
import { vertexFetch } from './vertex-fetch.js';

const lists = { points: 'points', line_strip: 'lines', triangle_strip: 'triangles' } as const;
const int = numeric('int');

/** The output that feeds `gl_PrimitiveID` where no geometry stage writes it. */
const primitiveId = (at: Span): Variable => variableOf(at, 'gl_PrimitiveID', int, { storage: 'out', written: true });

/** With no geometry stage, each shape only needs vertices of its own to carry its number. */
export function foldPrimitiveId(given: Shader, report: Report): Shader {
  const vertex = withSystem(given, vertexSystem);
  const { at } = vertex.main;
  const fetch = vertexFetch(vertex, report);
  const [id, vertexId] = [primitiveId(at), findSystem(vertex, 'gl_VertexID')!];
  const statements = quote(at).statements`
    ${id} = ${vertexId} / ${fetch.verticesPerShape};
    ${fetch.load(use(vertexId))}
    ${vertex.main}();`;
  const fold = definition(at, 'numberPrimitive', statements, { generated: true });
  return {
    ...vertex,
    main: fold.signature,
    body: [...lowerGlobalInitializers(vertex, true), ...fetch.functions, fold],
    globals: [...vertex.globals, ...fetch.uniforms, id],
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

interface Emitter {
  /** The geometry stage's, with its calls of `EmitVertex` and `EndPrimitive` replaced. */
  readonly body: Statement[];
  /** Which vertex to keep. */
  readonly shape: Variable;
  readonly corner: Variable;
  /** Whether all of that shape was emitted. */
  readonly whole: Variable;
  /** Gives the outputs the values that they had for that vertex. */
  readonly restore: Statement[];
}

/** Shape `n` is whole if the emitted vertices from `n` on lie in one strip. Every other triangle swaps two corners. */
function emitterOf(geometry: Shader, corners: number): Emitter {
  const { at } = geometry.main;
  const glsl = quote(at);
  const [shape, corner, emitted, strip] = ['shape', 'corner', 'emitted', 'strip'].map((name) =>
    variableOf(at, name, int),
  );
  const whole = variableOf(at, 'whole', numeric('bool'));
  const outputs = geometry.globals.filter(({ storage }) => storage === 'out');
  const kept = outputs.map(({ name, type }) => variableOf(at, `kept_${name}`, type));
  const swap = glsl.statements`if (${emitted} == ${shape} && ${corner} < 2 && (${strip} & 1) == 1) ${corner} = 1 - ${corner};`;
  const emit = glsl.function('emitVertex')`
    void f() {
      ${corners === 3 ? swap : []}
      int place = ${emitted} - ${shape};
      if (place == ${corner}) { ${outputs.map((output, index) => assignment(kept[index], use(output)))} }
      if (place == ${corners - 1} && ${strip} >= ${corners - 1} && ${emitted} < ${geometry.layout.max_vertices!}) ${whole} = true;
      ${emitted}++;
      ${strip}++;
    }`;
  const end = glsl.function('endPrimitive')`void f() { ${strip} = 0; }`;
  const body = rewriteAll(lowerGlobalInitializers(geometry, true), (node) => {
    const own = node.kind === 'builtin' && { EmitVertex: emit, EndPrimitive: end }[node.name];
    return own && node.operands.length === 0 ? call(node.at, own.signature) : node;
  });
  const restore = outputs.map((output, index) => assignment(output, use(kept[index])));
  return { body: [...body, emit, end], shape, corner, whole, restore };
}

/** Copies the vertex stage's built-in outputs to an element of `gl_in`. */
function fillPerVertex(perVertex: Variable, index: Expression, vertex: Shader): Statement[] {
  return (baseType(perVertex.type) as StructType).members.flatMap((member) => {
    const { name, type, qualifiers } = member;
    const output = vertex.globals.find((variable) => variable.name === name);
    if (output) shareSizes(type, output.type);
    const written = output ? vectorsIn(use(output), qualifiers.words) : [];
    return vectorsIn(field(element(use(perVertex), index), member), qualifiers.words)
      .slice(0, written.length)
      .map(({ access }, place) => assign(access, written[place].access));
  });
}

/** The vertex stage is absent when the geometry stage is checked alone. */
export function foldGeometry(given: Shader | undefined, geometry: Shader, report: Report): Shader {
  const { at } = geometry.main;
  const glsl = quote(at);
  const vertex = withSystem(given ?? { ...geometry, body: [], globals: [], used: new Map() }, vertexSystem);
  const [position, pointSize, vertexId] = vertexSystem.map((name) => findSystem(vertex, name)!);
  const { info, inputs, corners } = describe(geometry);
  const perInvocation = Math.max(1, info.vertices / (geometry.layout.invocations ?? 1));
  const fetch = vertexFetch(vertex, report);
  const emitter = emitterOf(geometry, corners);
  const [number, slot] = ['number', 'slot'].map((name) => variableOf(at, name, int));
  const find = (name: string): Variable | undefined => geometry.globals.find((variable) => variable.name === name);
  const set = (name: string, value: Expression): Statement[] => (find(name) ? [assignment(find(name)!, value)] : []);
  const id = find('gl_PrimitiveID') ? [] : [primitiveId(at)];
  const perVertex = find('gl_in');
  const hidden = glsl.expression`vec4(2.0, 2.0, 2.0, -1.0)`;

  const runVertexStage = (index: Expression): Statement[] => glsl.statements`
    ${fetch.load(glsl.expression`${number} * ${inputs} + ${index}`)}
    ${vertex.main}();
    ${connectGeometryInputs(vertex, geometry, index, report)}
    ${perVertex ? fillPerVertex(perVertex, index, vertex) : []}`;
  const statements = glsl.statements`
    ${number} = ${vertexId} / ${Math.max(1, info.vertices)};
    ${slot} = ${vertexId} - ${number} * ${info.vertices};
    ${emitter.shape} = ${slot} % ${perInvocation} / ${corners};
    ${emitter.corner} = ${slot} % ${corners};
    ${given ? [counted(at, inputs, runVertexStage)] : []}
    ${set('gl_PrimitiveIDIn', use(number))}
    ${set('gl_InvocationID', glsl.expression`${slot} / ${perInvocation}`)}
    ${set('gl_PointSize', glsl.expression`1.0`)}
    ${id.map((variable) => assignment(variable, use(number)))}
    ${geometry.main}();
    ${emitter.restore}
    ${position} = ${emitter.whole} ? ${find('gl_Position') ?? hidden} : ${hidden};
    ${pointSize} = ${find('gl_PointSize') ?? '1.0'};`;
  const fold = definition(at, 'foldGeometry', statements, { generated: true });

  // The folded stage has the vertex stage's inputs and the geometry stage's outputs.
  const fromVertex = (variable: Variable): boolean => variable.storage !== 'out' || variable.system === true;
  const fromGeometry = ({ storage, name, system }: Variable): boolean =>
    name === 'gl_DepthRange' || (storage !== 'in' && !system);
  return {
    ...geometry,
    stage: 'vertex',
    dialect: !vertex.dialect.es && geometry.dialect.es ? vertex.dialect : geometry.dialect,
    main: fold.signature,
    body: [...lowerGlobalInitializers(vertex, true), ...emitter.body, ...fetch.functions, fold],
    globals: [...vertex.globals.filter(fromVertex), ...geometry.globals.filter(fromGeometry), ...fetch.uniforms, ...id],
    used: new Map([...[...vertex.used].filter(([{ storage }]) => storage !== 'out'), ...geometry.used]),
    geometry: info,
  };
}
