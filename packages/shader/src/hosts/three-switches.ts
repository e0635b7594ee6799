// three.js defines macros by what it draws. A page has no compiler, so a program carries a variant for the usual cases,
// and says what else it would have answered to.
import type { CompiledProgram, DialectInfo } from '@biprism/device';
import { definitionsIn } from '../analyze/reachable.js';
import type { Files } from '../source/files.js';
import type { Expression, Shader } from '../tree/tree.js';
import { isJump, someStatement, visitExpressions } from '../tree/walk.js';
import type { CompileWith } from './host.js';

/** Each row is the states of one thing, but for the one that defines nothing. The first rows matter most. */
const choices = [
  ['USE_FOG', 'USE_FOG FOG_EXP2'],
  ['USE_INSTANCING', 'USE_INSTANCING USE_INSTANCING_COLOR'],
  ['USE_COLOR', 'USE_COLOR USE_COLOR_ALPHA'],
  ['DOUBLE_SIDED', 'FLIP_SIDED'],
  ['OPAQUE'],
  ['HAS_NORMAL'],
  ['PREMULTIPLIED_ALPHA'],
  ['USE_ALPHATEST'],
  ['DITHERING'],
].map((states) => states.map((state) => state.split(' ')));

/** Most objects have these. */
const usual = ['OPAQUE', 'HAS_NORMAL'];

/** Each variant is a whole program to compile and to download. */
const mostVariants = 12;

const switches = [
  ...new Set(choices.flat(2)),
  ...['USE_TANGENT', 'FLAT_SHADED', 'USE_ALPHAHASH', 'ALPHA_TO_COVERAGE', 'USE_SKINNING', 'USE_MORPHTARGETS'],
  ...['TONE_MAPPING', 'USE_INSTANCING_MORPH', 'USE_SHADOWMAP', 'NUM_CLIPPING_PLANES', 'USE_REVERSED_DEPTH_BUFFER'],
];

/** Whether the stage's last act is the chunk `colorspace_fragment`, and nothing else of it converts a colour. */
function encodesLast({ body, main }: Shader): boolean {
  const encodes = (node: Expression): boolean => node.kind === 'call' && node.signature.name === 'linearToOutputTexel';
  let count = 0;
  for (const item of body) visitExpressions(item, (node) => (count += Number(encodes(node))));
  const [{ body: statements }] = definitionsIn(body).get(main)!.body;
  const [target, value] = statements.at(-1)?.expressions[0]?.operands ?? [];
  const returnsEarly = statements.some((one) => someStatement(one, (inner) => isJump(inner, 'return')));
  return (
    count === 1 &&
    !returnsEarly &&
    target?.kind === 'variable' &&
    target.variable.storage === 'out' &&
    !!value &&
    encodes(value)
  );
}

export function describeThree(shaders: readonly Shader[], files: Files): Omit<DialectInfo, 'name'> {
  // These chunks only declare, or are read for every program.
  const unused = /[\\/](common|packing|lights_pars_begin|colorspace_pars_fragment)\.glsl\.js$/;
  const mentions = (words: string): boolean => files.someText(RegExp(`\\b(${words})\\b`), unused);
  const lights = 'NUM_(SUN|DIR|POINT|SPOT|HEMI|RECT_AREA)_LIGHTS|ambientLightColor';
  return {
    macros: switches.filter(mentions),
    ...(mentions(lights) && { lit: true }),
    ...(encodesLast(shaders.at(-1)!) && { encodesLast: true }),
  };
}

const hasSameCode = (a?: CompiledProgram, b?: CompiledProgram): boolean =>
  !!a && !!b && a.glsl.vertex === b.glsl.vertex && a.glsl.fragment === b.glsl.fragment;

export function withThreeVariants(program: CompiledProgram, compile: CompileWith): CompiledProgram {
  const { dialect, defines = {} } = program;
  const compiled = new Map<string, CompiledProgram | undefined>([['', program]]);
  function under(macros: readonly string[]): CompiledProgram | undefined {
    const key = [...macros].sort().join();
    if (!compiled.has(key)) compiled.set(key, compile(Object.fromEntries(macros.map((macro) => [macro, '']))));
    return compiled.get(key);
  }

  // Whoever defines one macro of a row has chosen.
  const rows = choices
    .filter((states) => !states.flat().some((macro) => macro in defines))
    .map((states) => states.map((state) => state.filter((macro) => dialect!.macros!.includes(macro))));
  // Chunks ask about much that never reaches the output. A row counts if it changes that, alone or beside all the others.
  const idle = rows.filter((states) =>
    [[], rows.flatMap((other) => (other === states ? [] : other.at(-1)!))].every((others) =>
      states.every((state) => state.length === 0 || hasSameCode(under(others), under([...others, ...state]))),
    ),
  );

  let sets: string[][] = [[]];
  for (const states of rows.filter((row) => !idle.includes(row))) {
    const distinct = [...new Map([[], ...states].map((state) => [state.join(), state])).values()];
    const kept =
      sets.length * distinct.length <= mostVariants ? distinct : [states[0].filter((macro) => usual.includes(macro))];
    sets = kept.flatMap((state) => sets.map((set) => [...set, ...state]));
  }
  // A faulty variant is left out. Its errors show once its macros are asked for.
  const variants = sets.flatMap((set) => (set.length > 0 && under(set)) || []);
  const macros = dialect!.macros!.filter((macro) => !idle.flat(2).includes(macro));
  return { ...program, dialect: { ...dialect!, macros }, ...(variants.length > 0 && { variants }) };
}
