// Types alone: how a generated declaration turns a wrong name or value into a compile error.
import type { VertexFormat } from '../state/vertex-format.js';

/**
 * What a generated `.d.ts` says of a program: GLSL types by name. A struct is an object of them, and an array of
 * structs or samplers a list. This interface itself stands for a program that has no declaration, and allows any name.
 *
 * @example
 * type Lit = CompiledProgram<{ attributes: { position: 'vec3' }; uniforms: { tint: 'vec4' }; blocks: {} }>;
 */
export interface ProgramTypes {
  readonly attributes: Readonly<Record<string, string>>;
  readonly uniforms: Readonly<Record<string, unknown>>;
  readonly blocks: Readonly<Record<string, unknown>>;
}

type Tuple<Item, Length, Items extends Item[] = []> = Items['length'] extends Length
  ? Readonly<Items>
  : Tuple<Item, Length, [...Items, Item]>;

/** A typed array or a `number[]`, whose length only the run-time check can know. A literal is a tuple, and has a `0`. */
type Numbers = ArrayLike<number> & Iterable<number> & { readonly 0?: never };

// prettier-ignore
interface Lengths {
  vec2: 2; vec3: 3; vec4: 4; mat2: 4; mat3: 9; mat4: 16;
  mat2x3: 6; mat2x4: 8; mat3x2: 6; mat3x4: 12; mat4x2: 8; mat4x3: 12;
}

type Scalar<Type> = Type extends `b${string}` ? boolean | number : number;

type PlainValue<Type> = Type extends `${'' | 'i' | 'u' | 'b'}${infer Shape extends keyof Lengths}`
  ? Tuple<Scalar<Type>, Lengths[Shape]> | Numbers
  : Scalar<Type>;

type ValueOf<Type, Texture> = Type extends `${string}${'sampler' | 'image'}${string}`
  ? Texture
  : Type extends `${infer Element}[]`
    ? ArrayLike<Scalar<Element>> | readonly PlainValue<Element>[]
    : Type extends string
      ? PlainValue<Type>
      : Type extends readonly (infer Element)[]
        ? readonly ValueOf<Element, Texture>[]
        : Type extends { subroutine: infer Name }
          ? Name | number
          : { readonly [Member in keyof Type]?: ValueOf<Type[Member], Texture> };

/** As in OpenGL, `weights[2]` is the array from that element on. */
type Elements<Uniforms> = {
  [
    Name in keyof Uniforms & string as Uniforms[Name] extends `${string}[]` ? `${Name}[${number}]` : never
  ]: Uniforms[Name] extends `${infer Element}[]` ? Element | Uniforms[Name] : never;
};

/**
 * Every name that a program's uniforms can be set by, with the value that it takes. `Texture` is what a sampler
 * takes, `Buffer` what may stand in for a block, and `Untyped` what any name takes without a declaration.
 *
 * @example
 * const values: Partial<UniformTable<Types, Texture, never, unknown>> = { tint: [1, 0, 0, 1] };
 */
export type UniformTable<Types extends ProgramTypes, Texture, Buffer, Untyped> = string extends keyof Types['uniforms']
  ? Record<string, Untyped>
  : { [Name in keyof Types['uniforms']]: ValueOf<Types['uniforms'][Name], Texture> } & {
      [Name in keyof Elements<Types['uniforms']>]: ValueOf<Elements<Types['uniforms']>[Name], Texture>;
    } & { [Name in keyof Types['blocks']]: ValueOf<Exclude<Types['blocks'][Name], 'buffer'>, Texture> | Buffer };

/** A vertex array's fields and constants, each as `name:format`. `string` where they are not known by name. */
export type FieldsOf<Stream> = Stream extends { readonly layout: infer Layout }
  ? Layout extends { readonly stride: number }
    ? string
    : { [Name in keyof Layout & string]: FieldOf<Name, Layout[Name]> }[keyof Layout & string]
  : never;

type FieldOf<Name extends string, Field> = string extends Name
  ? string
  : Field extends VertexFormat
    ? `${Name}:${Field}`
    : 'location' extends keyof Field
      ? string
      : Field extends { readonly format: infer Format extends string }
        ? `${Name}:${Format}`
        : string;

type FormatFor<Type> = Type extends `i${string}`
  ? `sint${string}`
  : Type extends `u${string}`
    ? `uint${string}`
    : string;

type Unfed<Inputs, Fields> = {
  [Name in keyof Inputs & string]: [Extract<Fields, `${Name}:${FormatFor<Inputs[Name]> | 'constant'}`>] extends [never]
    ? Name
    : never;
}[keyof Inputs & string];

/** `unknown` if the fields feed every input. Otherwise a type that no draw has, which names those that lack one. */
export type Feeding<Types extends ProgramTypes, Fields extends string> = string extends
  Fields | keyof Types['attributes']
  ? unknown
  : [Unfed<Types['attributes'], Fields>] extends [never]
    ? unknown
    : { readonly needsFieldOfFittingType: Unfed<Types['attributes'], Fields> };
