// Writes a tree as GLSL ES 3.00, or as the Vulkan GLSL that glslang reads.
import type { Module } from '../analyze/reachable.js';
import { targetSampler } from '../lower/texture-calls.js';
import type { Names } from '../print/names.js';
import { binds, Printer } from '../print/printer.js';
import { joined, slotText, type Text } from '../print/text.js';
import {
  holdsNumbers,
  typeName,
  type Named,
  type NumericType,
  type SamplerType,
  type StructType,
  type Type,
} from '../tree/data-types.js';
import { wordFormatOf } from '../tree/image-formats.js';
import { directionOf, type Expression, type Statement, type StatementOf, type Variable } from '../tree/tree.js';

export interface Flavor {
  readonly vulkan: boolean;
  /** The name of a uniform block's type, by its binding. */
  blockName(binding: number): string;
}

export class GlslPrinter extends Printer {
  constructor(
    names: Names,
    private readonly flavor: Flavor,
  ) {
    super(names);
  }

  type(type: Type): string {
    if (type.kind === 'array') return `${this.type(type.element)}[${type.length || ''}]`;
    return type.kind === 'struct' ? this.names.of(type) : typeName(type);
  }

  /** The size goes after the name, which is the one place where ES takes an open one. */
  private typed(type: Type, name: string): string {
    return type.kind === 'array'
      ? `${this.type(type.element)} ${name}[${type.length || ''}]`
      : `${this.type(type)} ${name}`;
  }

  protected override literal(value: number, type: NumericType): string {
    if (type.scalar === 'int' && value === -(2 ** 31)) return 'int(0x80000000u)';
    return Number.isFinite(Math.fround(value)) ? super.literal(value, type) : `(${Math.sign(value) || 0}.0 / 0.0)`;
  }

  protected override bare(node: Expression): Text {
    if (node.kind === 'builtin' && node.name === '.length')
      return [this.expression(node.operands[0], binds.postfix), '.length()'];
    if (node.kind !== 'variable' || node.type?.kind !== 'sampler' || node.type.image || !this.flavor.vulkan)
      return super.bare(node);
    return `${node.type.name}(${this.names.of(node.variable)}, bp_sampler${node.variable.binding})`;
  }

  protected isConstant({ storage, value }: Variable): boolean {
    return storage === 'const' && value !== undefined;
  }

  protected declaration({ variable, expressions: [value] }: StatementOf<'declaration'>, global = false): Text {
    const initializer = value && [' = ', this.expression(value, binds.assignment)];
    const name = global ? this.names.of(variable) : this.names.local(variable);
    return [this.isConstant(variable) && 'const ', this.typed(variable.type, name), initializer];
  }

  protected condition(test: Expression): Text {
    return ['(', this.expression(test), ')'];
  }

  protected loop({ kind, expressions: [test, step], body: [{ body }] }: Statement, start?: Statement): Text {
    if (kind === 'do') return ['do ', this.braces(body), ' while ', this.condition(test), ';'];
    if (!start && !step) return ['while ', this.condition(test), ' ', this.braces(body)];
    const head = [start && this.simple(start), '; ', this.expression(test), ';', step && [' ', this.expression(step)]];
    return ['for (', head, ') ', this.braces(body)];
  }

  protected label({ expressions: [value] }: Statement): Text {
    return value ? ['case ', this.expression(value, 1), ':'] : 'default:';
  }

  protected choice({ expressions: [selector], body }: Statement): Text {
    const line = (node: Statement): Text =>
      node.kind === 'case' ? [this.newline, this.label(node)] : this.indented(() => this.lines([node]));
    return ['switch ', this.condition(selector), ' ', this.braces([], () => body.map(line))];
  }

  private members({ members, slot }: StructType): Text {
    // Samplers travel apart from the structs that held them.
    const kept = members.filter(({ type }) => holdsNumbers(type));
    return ['{', kept.map((member) => `\n  ${this.typed(member.type, this.names.of(member))};`), slotText(slot), '\n}'];
  }

  private texture(variable: Variable): string {
    const own = variable.type as SamplerType;
    const { name: type } = targetSampler(own);
    const name = this.names.of(variable);
    if (!this.flavor.vulkan) return `uniform highp ${type.replace('image', 'sampler')} ${name};`;
    if (own.image) {
      const { format = wordFormatOf(own), memory } = own.image;
      return `layout(set = 1, binding = ${2 * variable.binding!}, ${format}) ${memory.join(' ')} uniform highp ${type} ${name};`;
    }
    const layout = (offset: number): string =>
      `layout(set = 1, binding = ${2 * variable.binding! + offset}) uniform highp`;
    const [image, sampler] = [
      type.replace('sampler', 'texture').replace('Shadow', ''),
      type.endsWith('Shadow') ? 'samplerShadow' : 'sampler',
    ];
    return `${layout(0)} ${image} ${name};\n${layout(1)} ${sampler} bp_sampler${variable.binding};`;
  }

  protected global(node: StatementOf<'declaration'>): Text {
    const { variable } = node;
    const { type, storage, binding, attributes, spelling } = variable;
    if (spelling?.startsWith('gl_')) return undefined;
    if (type.kind === 'sampler') return this.texture(variable);
    if (storage === 'uniform' || storage === 'buffer') {
      const [layout, set, name] =
        storage === 'uniform' ? ['std140', 0, this.flavor.blockName(binding!)] : ['std430', 2, `bp_Storage${binding}`];
      const place = this.flavor.vulkan ? `, set = ${set}, binding = ${binding}` : '';
      return [
        `layout(${layout}${place}) ${storage} ${name} `,
        this.members(type as StructType),
        ` ${this.names.of(variable)};`,
      ];
    }
    const declared = slotText(variable.slot, this.declaration(node, true));
    const qualifiers = storage === 'shared' ? 'shared ' : attributes && `${attributes} `;
    return [
      slotText(variable.slot?.startsWith('input') ? `engine ${variable.slot}` : undefined, qualifiers),
      declared,
      ';',
    ];
  }

  protected head(item: StatementOf<'function'>): Text {
    const list = this.parameters(item, (index) => {
      const parameter = item.parameters[index];
      const direction = directionOf(parameter.qualifiers);
      return [direction !== 'in' && `${direction} `, this.typed(parameter.type, this.names.of(parameter))];
    });
    return [`${this.type(item.signature.returns)} `, this.functionName(item.signature), list];
  }

  protected function(item: StatementOf<'function'>): Text {
    return [this.head(item), ' ', this.braces(item.body[0].body)];
  }

  /** @param prototypes Lets the functions come in any order. */
  module(module: Module, prototypes = false): Text {
    const { structs, globals, functions } = module;
    this.names.module(module, true);
    const inBlocks = new Set<Named | Type>(
      globals.flatMap(({ variable }) => (variable.binding === undefined ? [] : variable.type)),
    );
    const declarations = [
      ...structs
        .filter((one) => !inBlocks.has(one))
        .map((one) => [`struct ${this.names.of(one)} `, this.members(one), ';']),
      ...(prototypes ? functions.map((item) => [this.head(item), ';']) : []),
      ...globals.map((node) => this.global(node)).filter(Boolean),
    ];
    const definitions = functions.filter(({ body }) => body.length > 0).map((item) => this.function(item));
    return [
      declarations.map((text) => ['\n', text]),
      '\n',
      slotText('globals'),
      '\n',
      joined(definitions, '\n\n'),
      '\n',
    ];
  }
}
