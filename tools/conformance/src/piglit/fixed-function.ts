// The fixed-function state that a script sets. The device has none, so what a shader can read of it becomes uniforms,
// and the rest is expressible only where it would not change the picture.
import type { SourceFile } from '@biprism/shader';
import type { Command } from '../script.js';
import { Inexpressible } from './inexpressible.js';

/** What a test's shaders do that such state could touch. */
export interface Usage {
  /** The fragment stage reads `gl_Color` or `gl_SecondaryColor`, and gives it no interpolation of its own. */
  readonly followsShadeModel: boolean;
  /** It reads one of those, and an earlier stage names a colour for back faces. */
  readonly hasBackColor: boolean;
  /** How many elements `gl_ClipDistance` may have. */
  readonly clipDistances: number;
  /** It matters which vertex provokes, or how primitives are numbered. */
  readonly seesPrimitives: boolean;
  readonly readsDerivedLight: boolean;
  /** A shader calls `shadow2D` or its kin, whose result depends on the texture's depth mode. */
  readonly readsDepthMode: boolean;
}

export interface Switches {
  flatShading: boolean;
  twoSided: boolean;
  /** Absent until a script enables one. */
  clipPlanes?: Set<number>;
}

type Source = SourceFile & { readonly source: string };

const codeOf = (files: readonly Source[]): string =>
  files.map(({ source }) => source.replace(/\/\/.*|\/\*[^]*?\*\//g, ' ')).join('\n');

export function usageOf(files: readonly Source[]): Usage {
  const all = codeOf(files);
  const fragment = codeOf(files.filter(({ stage }) => stage === 'fragment'));
  const colors = ['Color', 'SecondaryColor'].filter((name) => new RegExp(`\\bgl_${name}\\b`).test(fragment));
  const isQualified = (name: string): boolean =>
    new RegExp(`\\b(flat|smooth|noperspective)\\b[\\w\\s]*\\bgl_${name}\\b`).test(fragment);
  return {
    followsShadeModel: !colors.every(isQualified),
    hasBackColor: colors.some((name) => all.includes(`gl_Back${name}`)),
    clipDistances: countClipDistances(all),
    seesPrimitives: /\b(flat|gl_PrimitiveID)\b/.test(all),
    readsDerivedLight: /\bhalfVector\b|LightProduct/.test(all),
    readsDepthMode: /\bshadow[12]D\w*\s*\(/.test(all),
  };
}

/** Its declared size, or else one more than its largest index. Where the text does not tell, the most there can be. */
function countClipDistances(code: string): number {
  const uses = [...code.matchAll(/(\bfloat\s+)?\bgl_ClipDistance\b\s*(?:\[\s*([^\]]*?)\s*\])?/g)];
  const declared = uses.filter(([, type, size]) => type && size).map(([, , size]) => Number(size));
  const indexed = uses.filter(([, type]) => !type).map(([, , index]) => Number(index) + 1);
  return Math.max(0, ...(declared.length > 0 ? declared : indexed).map((count) => count || 8));
}

/** Throws unless a draw looks the same with these switches as on the device. */
export function requireDrawable({ flatShading, twoSided, clipPlanes }: Switches, usage: Usage): void {
  if (flatShading && usage.followsShadeModel) throw new Inexpressible('shade model flat');
  if (twoSided && usage.hasBackColor) throw new Inexpressible('two-sided colour');
  if (!clipPlanes) return;
  if (usage.clipDistances === 0 && clipPlanes.size > 0) throw new Inexpressible('fixed-function clip planes');
  // The device clips by every distance that a shader has.
  for (let plane = 0; plane < usage.clipDistances; plane++) {
    if (!clipPlanes.has(plane)) throw new Inexpressible('enabling only some clip distances');
  }
}

/** What OpenGL does to a vertex with no shader, with lighting off and the texture matrix at the identity. */
export const fixedVertexStage = `void main() {
  gl_Position = ftransform();
  gl_FrontColor = gl_Color;
  gl_FrontSecondaryColor = gl_SecondaryColor;
  gl_TexCoord[0] = gl_MultiTexCoord0;
}`;

export const fixedFragmentStage = 'void main() { gl_FragColor = gl_Color; }';

const transposed = (matrix: readonly number[]): number[] => matrix.map((_, i) => matrix[(i % 4) * 4 + (i >> 2)]);

/** No script changes the model-view matrix from the identity, so both families of matrices are the projection's. */
function projection(matrix: readonly number[], inverse: readonly number[]): Command {
  const forms = { '': matrix, Inverse: inverse, Transpose: transposed(matrix), InverseTranspose: transposed(inverse) };
  const values = ['Projection', 'ModelViewProjection'].flatMap((family) =>
    Object.entries(forms).map(([form, value]) => [`gl_${family}Matrix${form}`, value] as const),
  );
  return { kind: 'state', values: Object.fromEntries(values) };
}

/** As `glOrtho`, from −1 to 1 in depth. */
export function ortho([left, right, bottom, top]: readonly number[]): Command {
  const [x, y] = [2 / (right - left), 2 / (top - bottom)];
  const [u, v] = [-1 - left * x, -1 - bottom * y];
  return projection(
    [x, 0, 0, 0, 0, y, 0, 0, 0, 0, -1, 0, u, v, 0, 1],
    [1 / x, 0, 0, 0, 0, 1 / y, 0, 0, 0, 0, -1, 0, -u / x, -v / y, 0, 1],
  );
}

/** As `glFrustum`. */
export function frustum([left, right, bottom, top, near, far]: readonly number[]): Command {
  const [x, y] = [(2 * near) / (right - left), (2 * near) / (top - bottom)];
  const [a, b] = [(right + left) / (right - left), (top + bottom) / (top - bottom)];
  const [c, d] = [(far + near) / (near - far), (2 * far * near) / (near - far)];
  return projection(
    [x, 0, 0, 0, 0, y, 0, 0, a, b, c, -1, 0, 0, d, 0],
    [1 / x, 0, 0, 0, 0, 1 / y, 0, 0, 0, 0, 0, 1 / d, a / x, b / y, -1, c / d],
  );
}
