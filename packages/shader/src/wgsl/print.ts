// Writes a tree as WGSL. The passes beside this file have left nothing in it that WGSL lacks.
import type { StorageInfo } from '@biprism/device';
import type { Module } from '../analyze/reachable.js';
import { targetSampler } from '../lower/texture-calls.js';
import type { Names } from '../print/names.js';
import { binds, precedenceOf, Printer } from '../print/printer.js';
import { joined, slotText, type Text } from '../print/text.js';
import { binaryPrecedence } from '../tokens/operators.js';
import { not } from '../tree/build.js';
import { isAtomicFunction } from '../tree/builtin-functions.js';
import { holdsNumbers, type Named, type SamplerType, type StructType, type Type } from '../tree/data-types.js';
import { textureFormatOf } from '../tree/image-formats.js';
import type { Expression, Statement, StatementOf, Variable } from '../tree/tree.js';
import { isJump, rootVariable, writtenVariables } from '../tree/walk.js';
import { isPointer } from './parameters.js';
import { groupsOf } from './switch-fall-through.js';

const scalars = { float: 'f32', int: 'i32', uint: 'u32', bool: 'bool' };
const shift = binaryPrecedence.get('<<')!;

function textureType(given: SamplerType): string {
  if (given.part === 'sampler') return given.sample === 'shadow' ? 'sampler_comparison' : 'sampler';
  const { dimension, arrayed, sample } = targetSampler(given);
  const shape = dimension.toLowerCase() + (arrayed ? '_array' : '');
  if (given.image && given.part)
    return `texture_storage_${shape}<${textureFormatOf(given.image.format!)}, ${given.part}>`;
  return sample === 'shadow' ? `texture_depth_${shape}` : `texture_${shape}<${scalars[sample]}>`;
}

export interface Binding {
  readonly group: number;
  readonly binding: number;
}

/** As docs/program-format.md has them. */
function runtimeBinding({ type, storage, binding }: Variable, storageBlocks: number): Binding {
  if (type.kind !== 'sampler') return { group: storage === 'uniform' ? 0 : 2, binding: binding! };
  if (type.image && type.part) return { group: 2, binding: storageBlocks + binding! };
  return { group: 1, binding: 2 * binding! + Number(type.part === 'sampler') };
}

export class WgslPrinter extends Printer {
  private written = new Set<Variable>();
  private loops = 0;

  constructor(
    names: Names,
    private readonly storage: readonly StorageInfo[],
    private readonly bindingOf = (resource: Variable): Binding => runtimeBinding(resource, storage.length),
  ) {
    super(names);
  }

  type(type: Type): string {
    if (type.kind === 'array') return `array<${this.type(type.element)}${type.length ? `, ${type.length}` : ''}>`;
    if (type.kind !== 'numeric') return type.kind === 'sampler' ? textureType(type) : this.names.of(type as StructType);
    const { scalar, columns, rows, atomic } = type;
    if (rows === 1) return atomic ? `atomic<${scalars[scalar]}>` : scalars[scalar];
    return `${columns > 1 ? `mat${columns}x` : 'vec'}${rows}${scalar === 'bool' ? '<bool>' : scalars[scalar][0]}`;
  }

  private typed(thing: Named, type: string): string {
    return `${thing.attributes ? `${thing.attributes} ` : ''}${this.names.of(thing)}: ${type}`;
  }

  // WGSL gives most of its operators no order among each other, and may read `a < b … > c` as a template.
  protected override isAmbiguous(operator: string, operand: Expression, side: number): boolean {
    const [outer, inner] = [binaryPrecedence.get(operator), precedenceOf(operand)];
    if (outer === undefined || inner >= binds.prefix) return false;
    const same = side === 0 && operand.kind === 'binary' && operand.operator === operator;
    if (operator === '&&' || operator === '||') return !same && inner < binaryPrecedence.get('==')!;
    if (operator === '&' || operator === '|' || operator === '^') return !same;
    return outer <= shift && (outer === shift || inner <= shift);
  }

  protected override argument(node: Expression, index: number, call: Expression): Text {
    const byAddress =
      call.kind === 'call'
        ? isPointer(call.signature.parameters[index])
        : call.kind === 'builtin' &&
          index === 0 &&
          (isAtomicFunction(call.name) || ['arrayLength', 'workgroupUniformLoad'].includes(call.name));
    if (byAddress)
      return node.kind === 'variable' && isPointer(node.variable)
        ? this.names.of(node.variable)
        : ['&', this.expression(node)];
    const mayOpen = index < call.operands.length - 1 && precedenceOf(node) < shift;
    return this.expression(node, mayOpen ? binds.prefix : binds.comma);
  }

  protected override bare(node: Expression): Text {
    if (node.kind === 'variable' && isPointer(node.variable)) return `(*${this.names.of(node.variable)})`;
    if (node.kind !== 'builtin') return super.bare(node);
    if (node.name === 'bitcast') return this.call(`bitcast<${this.type(node.type!)}>`, node);
    if (node.name === 'dpdy') return [slotText('engine dpdy'), super.bare(node)];
    const texture = node.operands.find(({ type }) => type?.kind === 'sampler');
    if (!texture || !node.type || node.type.kind === 'void') return super.bare(node);
    // The slot's name says all that a function needs to stand in for this one.
    const types = node.operands.map((one) => (one === texture ? '*' : this.type(one.type!)));
    const form = [rootVariable(texture)!.binding, node.name, this.type(node.type), ...types].join(' ');
    return this.call(slotText(`engine call ${form}`, node.name), node);
  }

  protected declaration({ variable, expressions: [given] }: StatementOf<'declaration'>, global = false): Text {
    const { type, storage } = variable;
    // Some browsers zero a variable once, though it stands in a loop.
    const value = given ? this.expression(given) : this.loops > 0 && `${this.type(type)}()`;
    const name = global ? this.names.of(variable) : this.names.local(variable);
    const isConstant = storage === 'const' && variable.value;
    const isFixed = given && !this.written.has(variable) && type.kind !== 'array';
    const keyword = isConstant ? 'const' : global ? 'var<private>' : isFixed ? 'let' : 'var';
    const needsType = !value || (isConstant && type.kind === 'numeric' && type.rows === 1);
    return [`${keyword} ${name}`, needsType && `: ${this.type(type)}`, value && [' = ', value]];
  }

  protected condition(test: Expression): Text {
    return this.expression(test);
  }

  protected loop(node: Statement, start?: Statement): Text {
    const [test, advance] = node.expressions;
    const [{ body }, { body: step } = { body: [] }] = node.body;
    const first = start && this.simple(start);
    const endless = test.kind === 'literal';
    this.loops++;
    let text: Text;
    if (step.length > 1 || (step[0] && step[0].kind !== 'expression'))
      text = this.withContinuing(endless ? undefined : test, body, step, first);
    else if (!first && !step[0] && !advance) text = ['while ', this.expression(test), ' ', this.braces(body)];
    else {
      const next = advance ?? step[0]?.expressions[0];
      text = [
        'for (',
        first,
        '; ',
        this.expression(test),
        ';',
        next && [' ', this.expression(next)],
        ') ',
        this.braces(body),
      ];
    }
    this.loops--;
    return text;
  }

  private withContinuing(
    test: Expression | undefined,
    body: readonly Statement[],
    step: readonly Statement[],
    first: Text,
  ): Text {
    const last = step.at(-1)!;
    const exit =
      last.kind === 'if' && last.body[0].body.some((one) => isJump(one, 'break')) ? last.expressions[0] : undefined;
    const ending = exit && (() => [this.newline, 'break if ', this.expression(exit), ';']);
    // The body has braces of its own, so that nothing it declares hides a name from the step.
    const inside = (): Text => [
      test && [this.newline, 'if ', this.expression(not(test)), ' { break; }'],
      [this.newline, this.braces(body)],
      [this.newline, 'continuing ', this.braces(exit ? step.slice(0, -1) : step, ending)],
    ];
    const loop = (): Text => ['loop ', this.braces([], inside)];
    return first ? this.braces([], () => [this.newline, first, ';', this.newline, loop()]) : loop();
  }

  protected choice({ expressions: [selector], body }: Statement): Text {
    const groups = groupsOf(body).filter(({ labels }) => labels.length > 0);
    const hasDefault = body.some(({ kind, expressions }) => kind === 'case' && expressions.length === 0);
    const cases = (): Text => [
      groups.map(({ labels, body: own }) => {
        const values = labels.map(({ expressions: [value] }) => (value ? this.expression(value) : 'default'));
        const head = values.length === 1 && values[0] === 'default' ? 'default' : ['case ', joined(values, ', ')];
        return [
          this.newline,
          head,
          ' ',
          this.braces(own.length > 0 && isJump(own.at(-1)!, 'break') ? own.slice(0, -1) : own),
        ];
      }),
      !hasDefault && [this.newline, 'default {}'],
    ];
    return ['switch ', this.expression(selector), ' ', this.braces([], cases)];
  }

  private struct(struct: StructType): Text {
    const members = struct.members.filter(({ type }) => holdsNumbers(type));
    const lines = members.map((member) => `\n  ${this.typed(member, this.type(member.type))},`);
    return [`struct ${this.names.of(struct)} {`, lines, slotText(struct.slot), '\n}'];
  }

  private global(node: StatementOf<'declaration'>): Text {
    const { variable } = node;
    const { type, storage, binding } = variable;
    const own = `${this.typed(variable, this.type(type))};`;
    if (storage === 'shared') return `var<workgroup> ${own}`;
    if (storage !== 'uniform' && storage !== 'buffer') return [this.declaration(node, true), ';'];
    const place = this.bindingOf(variable);
    const attributes = `@group(${place.group}) @binding(${place.binding})`;
    // The access must match the layout, which the backend takes from the reflection.
    if (storage === 'buffer')
      return `${attributes} var<storage${this.storage[binding!].access === 'write' ? ', read_write' : ''}> ${own}`;
    if (type.kind !== 'sampler') return [slotText(`engine block ${binding}`, attributes), ` var<uniform> ${own}`];
    if (type.part === 'sampler') return [slotText(`engine sampler ${binding}`, attributes), ` var ${own}`];
    const declared = [this.typed(variable, ''), slotText(`engine type ${binding}`, this.type(type))];
    return [slotText(`engine texture ${binding}`, attributes), ' var ', declared, ';'];
  }

  private function(item: StatementOf<'function'>): Text {
    const { signature } = item;
    this.written = writtenVariables([item]);
    const list = this.parameters(item, (index) => {
      const parameter = item.parameters[index];
      const type = this.type(parameter.type);
      return this.typed(parameter, isPointer(parameter) ? `ptr<function, ${type}>` : type);
    });
    const result = signature.returns.kind !== 'void' && ` -> ${this.type(signature.returns)}`;
    return [
      signature.attributes && `${signature.attributes}\n`,
      'fn ',
      this.functionName(signature),
      list,
      result,
      ' ',
      this.braces(item.body[0].body),
    ];
  }

  module(module: Module): Text {
    this.names.module(module, false);
    // A name that starts with two underscores is WGSL's own.
    const structs = module.structs
      .filter(({ spelling }) => !spelling?.startsWith('__'))
      .map((struct) => [this.struct(struct), '\n\n']);
    const globals = module.globals.map((node) => [this.global(node), '\n']);
    return [
      structs,
      globals,
      slotText('globals'),
      '\n',
      joined(
        module.functions.map((item) => this.function(item)),
        '\n\n',
      ),
      '\n',
    ];
  }
}
