// three.js defines macros by what it draws. A page has no compiler, so a program carries a variant for the usual cases,
// and says what else it would have answered to.
import type { CompiledProgram, DialectInfo } from '@biprism/device';
import { definitionsIn } from '../analyze/reachable.js';
import type { Files } from '../source/files.js';
import type { Expression, Shader } from '../tree/tree.js';
import { isJump, someStatement, visitExpressions } from '../tree/walk.js';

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

export function threeVariants({ dialect, defines = {} }: CompiledProgram): Record<string, string>[] {
  let sets: string[][] = [[]];
  for (const states of choices) {
    // Whoever defines one macro of a row has chosen.
    if (states.flat().some((macro) => macro in defines)) continue;
    const tested = states.map((state) => state.filter((macro) => dialect!.macros!.includes(macro)));
    const distinct = [...new Map([[], ...tested].map((state) => [state.join(), state])).values()];
    if (sets.length * distinct.length <= mostVariants)
      sets = distinct.flatMap((state) => sets.map((set) => [...set, ...state]));
  }
  return sets.slice(1).map((set) => Object.fromEntries(set.map((macro) => [macro, ''])));
}
