// Warnings of the built-in outputs that are undefined unless a shader writes them.
import type { Report } from '../source/report.js';
import { evaluate } from '../evaluate/evaluate.js';
import {
  directionOf,
  type Expression,
  type Shader,
  type Signature,
  type Statement,
  type Variable,
} from '../tree/tree.js';
import { rootOf } from '../tree/walk.js';

export function warnOfUnwrittenOutputs(shaders: readonly Shader[], report: Report): void {
  const written = ({ used }: Shader, wanted: string): Variable | undefined =>
    [...used.keys()].find((variable) => variable.name === wanted && variable.written);
  const last = shaders.findLast(({ stage }) => stage !== 'fragment');
  if (last?.main.defined && !written(last, 'gl_Position')) {
    const message = `the ${last.stage} stage never writes 'gl_Position', so it draws nothing`;
    const alone = shaders.length === 1 && last.stage === 'vertex';
    const notes = alone ? ['if a geometry stage follows it, check the two together'] : [];
    report.warn('glsl/unwritten-position', message, last.main.at, notes);
  }
  const fragment = shaders.find(({ stage }) => stage === 'fragment');
  const depth = fragment && written(fragment, 'gl_FragDepth');
  if (depth && !alwaysWrites(fragment, depth)) {
    report.warn('glsl/partial-depth', "'gl_FragDepth' is written on only some paths", fragment.used.get(depth)!, [
      "OpenGL leaves it undefined on the others; start main with 'gl_FragDepth = gl_FragCoord.z;'",
    ]);
  }
}

/** The ways in which a statement can be left with the variable still unwritten. */
type Exit = 'next' | 'break' | 'continue' | 'return';

function alwaysWrites({ body, main }: Shader, variable: Variable): boolean {
  const functions = new Map<Signature, boolean>();
  const isTarget = (node: Expression): boolean => {
    const root = rootOf(node);
    return root.kind === 'variable' && root.variable === variable;
  };

  function functionWrites(signature: Signature): boolean {
    if (!functions.has(signature)) {
      const items = body.filter((item) => item.kind === 'function' && item.signature === signature);
      functions.set(signature, inTurn(items.flatMap((item) => item.body)).length === 0);
    }
    return functions.get(signature)!;
  }

  function writes(node: Expression): boolean {
    const [first, ...rest] = node.operands;
    if (node.kind === 'conditional') return writes(first) || rest.every(writes);
    if (node.kind === 'binary' && /^(&&|\|\|)$/.test(node.operator)) return writes(first);
    if (node.kind === 'binary' && node.operator === '=' && isTarget(first)) return true;
    if (node.kind === 'call') {
      const isOutput = (index: number): boolean => directionOf(node.signature.parameters[index].qualifiers) === 'out';
      if (functionWrites(node.signature) || node.operands.some((one, i) => isOutput(i) && isTarget(one))) return true;
    }
    return node.operands.some(writes);
  }

  function inTurn(statements: readonly Statement[]): Exit[] {
    const exits = new Set<Exit>(['next']);
    for (const statement of statements) {
      if (statement.kind === 'case') exits.add('next');
      else if (exits.delete('next')) for (const exit of exitsOf(statement)) exits.add(exit);
    }
    return [...exits];
  }

  function exitsOf(statement: Statement): Exit[] {
    const { kind, expressions, body: inner } = statement;
    if (kind !== 'do' && expressions.slice(0, 1).some(writes)) return [];
    if (kind === 'jump') return statement.keyword === 'discard' ? [] : [statement.keyword as Exit];
    if (kind === 'if') return [...exitsOf(inner[0]), ...inTurn(inner.slice(1))];
    const exits = inTurn(inner);
    if (kind === 'switch') {
      const hasDefault = inner.some((one) => one.kind === 'case' && one.expressions.length === 0);
      return [...exits.map((exit) => (exit === 'break' ? 'next' : exit)), ...(hasDefault ? [] : ['next' as const])];
    }
    if (kind !== 'loop' && kind !== 'do') return exits;
    const endless = evaluate(expressions[0])?.[0] === 1;
    const ends = !endless && (kind === 'loop' || exits.includes('next') || exits.includes('continue'));
    return [
      ...exits.filter((exit) => exit === 'return'),
      ...(ends || exits.includes('break') ? ['next' as const] : []),
    ];
  }

  return functionWrites(main);
}
