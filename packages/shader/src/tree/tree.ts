// The syntax tree. The parser resolves names and types as it goes, and every node keeps its place in the user's file.
// Expressions keep all their children in `operands`, and statements in `expressions` and `body`, so one walk fits all.
import type { GeometryInfo } from '@biprism/device';
import type { Stage } from '../contract/types.js';
import type { Dialect } from '../preprocess/dialect.js';
import type { Preprocessed } from '../preprocess/preprocess.js';
import type { Span } from '../source/source-text.js';
import type { Token } from '../tokens/lexer.js';
import type { Member, Named, StructType, Type } from './data-types.js';

export interface Qualifiers {
  readonly words: ReadonlyMap<string, Token>;
  readonly layout: ReadonlyMap<string, { readonly at: Token; readonly value?: number }>;
  /** Those in `subroutine(A, B)`. */
  readonly subroutineTypes?: readonly Token[];
}

export interface Variable extends Named {
  readonly kind: 'variable';
  readonly at: Span;
  readonly type: Type;
  /** `in` and `out` are the stage's; a parameter's direction is among its qualifiers. */
  readonly storage: 'plain' | 'const' | 'parameter' | 'uniform' | 'in' | 'out' | 'buffer' | 'shared';
  qualifiers: Qualifiers;
  /** The entry point serves it: `gl_Position`, `gl_FragCoord` and their kin. */
  readonly system?: boolean;
  /** A constant's value or a uniform's initial one: flat and column-major. */
  value?: readonly number[];
  /** For a subroutine uniform, the index of each function that it can select. */
  subroutines?: Readonly<Record<string, number>>;
  /** Where a built-in attribute goes, if no other asks for that location. */
  readonly usualLocation?: number;
  /** The separate texture and any separate sampler, for a sampler that was combined from them. */
  readonly halves?: readonly Variable[];
  /** A resource's place in its list of the reflection. */
  readonly binding?: number;
  /** Declares a slot around its type and name. */
  readonly slot?: string;
  /** The user's code assigns to it. */
  written?: boolean;
  /** The largest constant index, which sizes an array that was declared without a size. */
  largestIndex?: number;
}

export interface Signature extends Named {
  /** The first function of its name in its stage, where that is another. */
  readonly overloads?: Signature;
  readonly at: Span;
  readonly returns: Type;
  parameters: readonly Variable[];
  defined: boolean;
  /** None of its code is the user's, so glslang need not judge it. */
  generated?: true;
  /** Declares a slot after the parameters. */
  readonly slot?: string;
}

interface ExpressionBase {
  readonly at: Span;
  /** Absent when the expression is faulty. glslang then says how. */
  readonly type: Type | undefined;
  readonly operands: readonly Expression[];
  /** Declares a slot after the arguments of a call or a constructor, or the three slots of a product. */
  readonly slot?: string;
}

export type Expression = ExpressionBase &
  (
    | { readonly kind: 'literal'; readonly value: number }
    | { readonly kind: 'variable'; readonly variable: Variable }
    | { readonly kind: 'prefix' | 'postfix'; readonly operator: string }
    | { readonly kind: 'binary'; readonly operator: string }
    | { readonly kind: 'conditional' | 'index' }
    | { readonly kind: 'construct'; readonly type: Type }
    | { readonly kind: 'member'; readonly member: Member }
    | { readonly kind: 'swizzle'; readonly letters: string }
    | { readonly kind: 'call'; readonly signature: Signature }
    | { readonly kind: 'builtin'; readonly name: string }
    /** Evaluates its first operand into the variable, which its second reads. */
    | { readonly kind: 'let'; readonly variable: Variable }
    /** A variant of the program may put something else in its operand's place. */
    | { readonly kind: 'slot'; readonly name: string }
  );

interface StatementBase {
  readonly at: Span;
  readonly expressions: readonly Expression[];
  readonly body: readonly Statement[];
}

export type Statement = StatementBase &
  (
    | { readonly kind: 'block' | 'expression' | 'if' | 'do' | 'switch' }
    /**
     * Any `for` or `while`. Its expressions are the condition and perhaps the step; its start goes before it.
     * On the way to WGSL, the step becomes a second block.
     */
    | { readonly kind: 'loop' }
    /** `default` has no expression. */
    | { readonly kind: 'case' }
    | { readonly kind: 'jump'; readonly keyword: string }
    /** A repeated one only gives an initialiser to what an earlier file declared. */
    | { readonly kind: 'declaration'; readonly variable: Variable; readonly repeated?: boolean }
    /** A prototype has no body, and a definition has one block. */
    | { readonly kind: 'function'; readonly signature: Signature; readonly parameters: readonly Variable[] }
    /** A variant of the program may put something else in its statements' place. It is no scope. */
    | { readonly kind: 'slot'; readonly name: string }
  );

export type ExpressionOf<Kind> = Expression & { readonly kind: Kind };
export type StatementOf<Kind> = Statement & { readonly kind: Kind };

/** What `layout(…) in;` and `layout(…) out;` say. */
export interface StageLayout {
  input?: 'points' | 'lines' | 'lines_adjacency' | 'triangles' | 'triangles_adjacency';
  output?: 'points' | 'line_strip' | 'triangle_strip';
  max_vertices?: number;
  invocations?: number;
  local_size_x?: number;
  local_size_y?: number;
  local_size_z?: number;
}

/** One parsed stage. */
export interface Shader {
  readonly stage: Stage;
  readonly layout: StageLayout;
  readonly recordSizes: Preprocessed['recordSizes'];
  /** Present for a vertex stage that fetches its own vertices. */
  readonly geometry?: GeometryInfo;
  /** It stands for a kernel, so it has no derivatives though it may be a fragment stage. */
  readonly drawsKernel?: boolean;
  /** The images that are loaded from and stored to in place, by name. */
  readonly inPlace?: ReadonlySet<string>;
  readonly dialect: Dialect;
  /** Global declarations and functions. A global that a pass makes needs no declaration. */
  readonly body: readonly Statement[];
  readonly globals: readonly Variable[];
  /** Those that the user defines, each with whether that is at the top level. */
  readonly structs: ReadonlyMap<StructType, boolean>;
  readonly main: Signature;
  readonly invariantAll: boolean;
  /** The variables that `main` can reach, each with the place of a use. */
  readonly used: ReadonlyMap<Variable, Span>;
}

export const noQualifiers: Qualifiers = { words: new Map(), layout: new Map() };

export function directionOf({ words }: Qualifiers): 'in' | 'out' | 'inout' {
  return words.has('inout') ? 'inout' : words.has('out') ? 'out' : 'in';
}

export function workgroupSizeOf(layout: StageLayout): number[] | undefined {
  const sizes = [layout.local_size_x, layout.local_size_y, layout.local_size_z];
  return sizes.some(Boolean) ? sizes.map((size) => size ?? 1) : undefined;
}
