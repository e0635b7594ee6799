// The statements and expressions that GLSL and WGSL write alike, and where each of the two differs.
import { binaryPrecedence } from '../tokens/operators.js';
import { numeric, type NumericType, type Type } from '../tree/data-types.js';
import type { Expression, ExpressionOf, Signature, Statement, StatementOf } from '../tree/tree.js';
import { isAssignment, isLoopScope } from '../tree/walk.js';
import type { Names } from './names.js';
import { floatText, joined, slotText, type Text } from './text.js';

/** How tightly a node binds, beyond the binary operators' own 1 to 11. */
export const binds = { comma: -2, assignment: -1, conditional: 0, prefix: 12, postfix: 13 };

export function precedenceOf(node: Expression): number {
  if (node.kind === 'slot') return precedenceOf(node.operands[0]);
  if (node.kind === 'literal') return node.value < 0 || Object.is(node.value, -0) ? binds.prefix : binds.postfix;
  if (node.kind === 'binary')
    return binaryPrecedence.get(node.operator) ?? (isAssignment(node) ? binds.assignment : binds.comma);
  return node.kind === 'conditional' || node.kind === 'prefix' ? binds[node.kind] : binds.postfix;
}

export abstract class Printer {
  /** A line break, and the indentation after it. */
  protected newline = '\n';

  constructor(protected readonly names: Names) {}

  abstract type(type: Type): string;
  protected abstract declaration(node: StatementOf<'declaration'>): Text;
  protected abstract condition(test: Expression): Text;
  /** `loop`, with the start of a `for` where it has one; `do`; and `switch`. */
  protected abstract loop(node: Statement, start?: Statement): Text;
  protected abstract choice(node: Statement): Text;

  /** Whether an operand needs brackets that precedence alone does not ask for. */
  protected isAmbiguous?(operator: string, operand: Expression, side: number): boolean;
  /** An argument that is not written as it stands. */
  protected argument?(node: Expression, index: number, call: Expression): Text;

  expression(node: Expression, least = binds.comma): Text {
    const text = this.bare(node);
    return precedenceOf(node) < least ? ['(', text, ')'] : text;
  }

  protected call(name: Text, node: Expression): Text {
    const list = node.operands.map(
      (operand, index) => this.argument?.(operand, index, node) ?? this.expression(operand, binds.assignment),
    );
    // A long table reads better, and no tool trips over it, as several lines.
    const rows = list.map((text, index) => [
      index === 0 ? '' : index % 16 === 0 && index + 1 < list.length ? `,${this.newline}  ` : ', ',
      text,
    ]);
    return [name, '(', rows, slotText(node.slot), ')'];
  }

  protected literal(value: number, { scalar }: NumericType): string {
    if (scalar === 'bool') return String(value !== 0);
    if (scalar !== 'float') return scalar === 'uint' ? `${value}u` : String(value);
    return (value < 0 || Object.is(value, -0) ? '-' : '') + floatText(Math.abs(value));
  }

  protected bare(node: Expression): Text {
    const [first, second, third] = node.operands;
    switch (node.kind) {
      case 'literal':
        return this.literal(node.value, (node.type ?? numeric('int')) as NumericType);
      case 'variable':
        return this.names.of(node.variable);
      case 'prefix':
        return [node.operator, this.expression(first, binds.postfix)];
      case 'postfix':
        return [this.expression(first, binds.postfix), node.operator];
      case 'binary':
        return this.binary(node);
      case 'conditional':
        return [this.expression(first, 1), ' ? ', this.expression(second, 0), ' : ', this.expression(third, 0)];
      case 'index':
        return [this.expression(first, binds.postfix), '[', this.expression(second), ']'];
      case 'member':
        return [this.expression(first, binds.postfix), `.${this.names.of(node.member)}`];
      case 'swizzle':
        return [this.expression(first, first.kind === 'literal' ? Infinity : binds.postfix), `.${node.letters}`];
      case 'construct':
        return this.call(this.type(node.type), node);
      case 'call':
        return this.call(this.names.of(node.signature), node);
      case 'builtin':
        return this.call(node.name, node);
      case 'slot':
        return slotText(node.name, this.bare(first));
      case 'let':
        throw new Error('A named value was not lifted into a statement.');
    }
  }

  private binary(node: ExpressionOf<'binary'>): Text {
    const { operator, operands, slot } = node;
    const own = precedenceOf(node);
    const least = own === binds.assignment ? [binds.prefix, own] : [own, own + 1];
    const [left, right] = operands.map((operand, side) =>
      this.expression(operand, this.isAmbiguous?.(operator, operand, side) ? binds.prefix : least[side]),
    );
    const middle = operator === ',' ? ', ' : ` ${operator} `;
    if (slot === undefined) return [left, middle, right];
    return [slotText(`open ${slot}`), left, slotText(`times ${slot}`, middle), right, slotText(`close ${slot}`)];
  }

  /** Each statement on a line of its own, one level deeper. */
  protected indented(print: () => Text): Text {
    const outer = this.newline;
    this.newline += '  ';
    const text = print();
    this.newline = outer;
    return text;
  }

  protected lines(list: readonly Statement[]): Text {
    return list.map((node) =>
      node.kind === 'slot' ? slotText(node.name, this.lines(node.body)) : [this.newline, this.statement(node)],
    );
  }

  protected braces(list: readonly Statement[], last?: () => Text): Text {
    const inner = this.names.scoped(() => this.indented(() => [this.lines(list), last?.()]));
    return ['{', inner, (list.length > 0 || !!last) && this.newline, '}'];
  }

  /** A declaration or an expression, without its semicolon. */
  protected simple(node: Statement): Text {
    return node.kind === 'declaration' ? this.declaration(node) : this.expression(node.expressions[0]);
  }

  protected statement(node: Statement): Text {
    const { expressions, body } = node;
    switch (node.kind) {
      case 'block': {
        const isFor = isLoopScope(node) && body.length === 2 && ['declaration', 'expression'].includes(body[0].kind);
        return isFor ? this.names.scoped(() => this.loop(body[1], body[0])) : this.braces(body);
      }
      case 'if': {
        const [yes, no] = body;
        const isChain = no?.body.length === 1 && no.body[0].kind === 'if';
        const head = ['if ', this.condition(expressions[0]), ' ', this.braces(yes.body)];
        return no ? [head, ' else ', isChain ? this.statement(no.body[0]) : this.braces(no.body)] : head;
      }
      case 'loop':
      case 'do':
        return this.loop(node);
      case 'switch':
        return this.choice(node);
      case 'jump':
        return [node.keyword, expressions.map((value) => [' ', this.expression(value)]), ';'];
      default:
        return [this.simple(node), ';'];
    }
  }

  /** Another engine may rename an entry point, to call it from one of its own. */
  protected functionName(signature: Signature): Text {
    const isEntry = signature.spelling === 'main' || !!signature.attributes;
    return slotText(isEntry ? `engine ${signature.spelling}` : undefined, this.names.of(signature));
  }

  protected parameters(item: StatementOf<'function'>, print: (index: number) => Text): Text {
    this.names.enter(item);
    return [
      '(',
      joined(
        item.parameters.map((_, index) => print(index)),
        ', ',
      ),
      slotText(item.signature.slot),
      ')',
    ];
  }
}
