// glslang gives a line and no column, so each piece of the tree gets a line of its own.
import { holdsNumbers, typeCode, type NumericType } from '../tree/data-types.js';
import { directionOf } from '../parse/function.js';
import type { Expression, Statement } from '../tree/tree.js';

export interface Printed {
  readonly text: string;
  /** What each line came from. */
  readonly origins: readonly (Expression | Statement)[];
}

export function print(statements: readonly Statement[]): Printed {
  const lines: string[] = [];
  const origins: (Expression | Statement)[] = [];

  /** Writes a node's own text and, between its pieces, its children. */
  function write(
    node: Expression | Statement,
    ...parts: readonly (string | Expression | Statement | undefined)[]
  ): void {
    for (const part of parts) {
      if (typeof part === 'object') {
        if ('operands' in part) expression(part);
        else statement(part);
      } else if (part) {
        lines.push(part);
        origins.push(node);
      }
    }
  }

  function call(node: Expression, name: string): void {
    write(node, `${name}(`);
    node.operands.forEach((operand, index) => write(node, index > 0 ? ',' : '', operand));
    write(node, ')');
  }

  function expression(node: Expression): void {
    const [first, second, third] = node.operands;
    switch (node.kind) {
      case 'literal':
        return write(node, literalCode(node.value, node.type as NumericType));
      case 'variable':
        return write(node, node.variable.glsl);
      case 'prefix':
        return write(node, `(${node.operator}`, first, ')');
      case 'postfix':
        return write(node, first, node.operator);
      case 'binary':
        return write(node, '(', first, node.operator, second, ')');
      case 'conditional':
        return write(node, '(', first, '?', second, ':', third, ')');
      case 'index':
        return write(node, first, '[', second, ']');
      case 'member':
        return write(node, first, `.${node.member.glsl}`);
      case 'swizzle':
        return write(node, first, `.${node.letters}`);
      case 'construct':
        return call(node, typeCode(node.type));
      case 'call':
        return call(node, node.signature.glsl);
      case 'builtin':
        return call(node, node.name);
      case 'code':
        return node.pieces.forEach((piece, index) => write(node, piece, node.operands[index]));
    }
  }

  function statement(node: Statement): void {
    const [first, second] = node.expressions;
    switch (node.kind) {
      case 'block':
      case 'switch':
        if (node.kind === 'switch') write(node, 'switch(', first, ')');
        write(node, '{');
        node.body.forEach(statement);
        return write(node, '}');
      case 'expression':
        return write(node, first, ';');
      case 'if':
        return write(node, 'if(', first, ')', node.body[0], node.body[1] && 'else', node.body[1]);
      case 'loop':
        return write(node, 'for(;', first, ';', second, ')', node.body[0]);
      case 'do':
        return write(node, 'do', node.body[0], 'while(', first, ');');
      case 'case':
        return write(node, first ? 'case' : 'default', first, ':');
      case 'jump':
        return write(node, node.keyword, first, ';');
      case 'declaration': {
        const { storage, type, glsl } = node.variable;
        return write(node, `${storage === 'const' ? 'const ' : ''}${typeCode(type)} ${glsl}`, first && '=', first, ';');
      }
      case 'struct': {
        // Samplers travel apart from the structs that held them.
        const members = node.type.members.filter(({ type }) => holdsNumbers(type));
        const text = members.map(({ type, glsl }) => `${typeCode(type)} ${glsl};`).join(' ');
        return write(node, text && `struct ${node.type.glsl} { ${text} };`);
      }
      case 'function': {
        const parameters = node.parameters.map(
          ({ qualifiers, type, glsl }) => `${directionOf(qualifiers)} ${typeCode(type)} ${glsl}`,
        );
        const { returns, glsl } = node.signature;
        return write(node, `${typeCode(returns)} ${glsl}(${parameters.join(', ')})`, node.body[0] ?? ';');
      }
      case 'code':
        return node.text.split('\n').forEach((line) => write(node, line));
    }
  }

  statements.forEach(statement);
  return { text: lines.join('\n'), origins };
}

function literalCode(value: number, { scalar }: NumericType): string {
  if (scalar === 'bool') return String(value !== 0);
  if (scalar === 'uint') return `${value}u`;
  if (scalar === 'int') return value < 0 ? `0x${(value >>> 0).toString(16)}` : String(value);
  if (!Number.isFinite(value)) return `(${Math.sign(value) || 0}.0 / 0.0)`;
  const digits = Math.abs(value).toExponential();
  return value < 0 || Object.is(value, -0) ? `(-${digits})` : digits;
}
