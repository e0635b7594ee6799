// Gives everything the user's own name, or the nearest to it that is legal and free.
import type { Module } from '../analyze/reachable.js';
import type { Named } from '../tree/data-types.js';
import type { Signature, StatementOf } from '../tree/tree.js';
import { visitExpressions } from '../tree/walk.js';
import { isReservedInGlsl, isReservedName } from './reserved.js';

const legalNames = new Map<string, string>();

function legal(name: string, glslOnly: boolean): string {
  if (glslOnly && legal(name, false) === `${name}_` && !isReservedInGlsl(name)) return name;
  if (!legalNames.has(name)) {
    // Block instances and samplers come with the path to them, and GLSL keeps double underscores for itself.
    const plain = name
      .replace(/(?<=^|_)gl_(?=[A-Z])/, '')
      .replace(/[\W_]+/g, '_')
      .replace(/(?<=.)_$/, name.endsWith('_') ? '_' : '');
    const own = /^_?$/.test(plain)
      ? 'unnamed'
      : /^(bp_|gl_|GL_|_?webgl_|\d)/.test(plain)
        ? `user_${plain.replace(/^_/, '')}`
        : plain;
    if (legalNames.size > 10_000) legalNames.clear();
    legalNames.set(name, isReservedName(own) && !own.endsWith('_') ? `${own}_` : own);
  }
  return legalNames.get(name)!;
}

function free(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let number = 2; isTaken(name); number++) name = `${base}${base.endsWith('_') ? '' : '_'}${number}`;
  return name;
}

export class Names {
  /** Every name that this has chosen, as against those that are spelt for it. */
  readonly chosen = new Set<string>();
  private readonly given: Map<Named, string>;
  private readonly globals: Set<string>;
  private readonly types = new Set<string>();
  private readonly locals = new Set<Named>();
  private scopes: Set<string>[] = [];

  /**
   * @param shared Holds what the stages must name alike.
   * @param glslOnly Allows the words that only WGSL reserves.
   */
  constructor(
    shared?: Names,
    private readonly glslOnly: boolean = shared?.glslOnly ?? false,
  ) {
    this.given = new Map(shared?.given);
    this.globals = new Set(shared?.globals);
  }

  of(thing: Named): string {
    return thing.spelling ?? this.given.get(thing) ?? legal(thing.name, this.glslOnly);
  }

  /** What the user called the thing of this name, for a message. */
  original(name: string): string {
    return [...this.given].find(([, own]) => own === name)?.[0].name ?? name;
  }

  global(thing: Named): string {
    if (!this.given.has(thing)) this.globals.add(this.choose(thing, (name) => this.globals.has(name)));
    return this.of(thing);
  }

  /** @param overloading The target tells functions of one name apart by their parameters. */
  module({ structs, globals, functions }: Module, overloading: boolean): void {
    for (const struct of structs) {
      if (!struct.block) this.types.add(this.global(struct));
      const taken = new Set<string>();
      for (const member of struct.members) taken.add(this.choose(member, (name) => taken.has(name)));
    }
    for (const { variable } of globals.toReversed()) this.global(variable);
    for (const { signature } of functions) {
      const first: Signature = (overloading && signature.overloads) || signature;
      this.given.set(signature, this.global(first));
    }
    for (const struct of structs) this.types.add(this.global(struct));
  }

  /** Within a function, a local may hide only a global that the function never names. */
  enter(item: StatementOf<'function'>): void {
    const named = new Set(this.types);
    visitExpressions(item, (node) => {
      const thing = node.kind === 'variable' ? node.variable : node.kind === 'call' && node.signature;
      if (thing && this.globals.has(this.given.get(thing)!) && !this.locals.has(thing)) named.add(this.of(thing));
    });
    this.scopes = [named];
    for (const parameter of item.parameters) this.local(parameter);
  }

  local(thing: Named): string {
    this.locals.add(thing);
    this.scopes.at(-1)!.add(this.choose(thing, (name) => this.scopes.some((scope) => scope.has(name))));
    return this.of(thing);
  }

  scoped<T>(print: () => T): T {
    this.scopes.push(new Set());
    const result = print();
    this.scopes.pop();
    return result;
  }

  private choose(thing: Named, isTaken: (name: string) => boolean): string {
    const name = thing.spelling ?? free(legal(thing.name, this.glslOnly), isTaken);
    if (!thing.spelling) this.chosen.add(name);
    this.given.set(thing, name);
    return name;
  }
}
