// Bounds on the values of expressions, which show many a guard to be needless.
import { evaluate } from '../evaluate/evaluate.js';
import type { NumericType } from '../tree/data-types.js';
import type { Expression, Statement, Variable } from '../tree/tree.js';
import { isAssignment, isStep, rootVariable, visitStatements, writtenVariables } from '../tree/walk.js';

/** The least and the greatest value of any component. */
export type Range = readonly [number, number];

const whole: Readonly<Record<string, Range>> = {
  float: [-Infinity, Infinity],
  int: [-(2 ** 31), 2 ** 31 - 1],
  uint: [0, 2 ** 32 - 1],
  bool: [0, 1],
};

const inputs: Readonly<Record<string, Range>> = {
  gl_PointCoord: [-1, 2],
  gl_InstanceID: [0, 2 ** 31 - 1],
  gl_LocalInvocationID: [0, 255],
  gl_LocalInvocationIndex: [0, 255],
  gl_WorkGroupID: [0, 2 ** 16],
  gl_GlobalInvocationID: [0, 2 ** 24],
};

const span = (values: readonly number[]): Range => [
  values.reduce((a, b) => Math.min(a, b)),
  values.reduce((a, b) => Math.max(a, b)),
];
const corners = (a: Range, b: Range, combine: (x: number, y: number) => number): Range =>
  span(a.flatMap((x) => b.map((y) => combine(x, y))));

/** `for (T i = start; i < bound; i += step)`, or its like downwards, whose body leaves `i` alone. */
export interface Counter {
  readonly variable: Variable;
  readonly start: Expression;
  readonly bound: Expression;
  readonly step: number;
  readonly inclusive: boolean;
}

/** @param scope The block that a `for` is parsed into. */
export function counterOf(scope: Statement): Counter | undefined {
  const loop = scope.body.at(-1);
  if (scope.kind !== 'block' || loop?.kind !== 'loop' || loop.expressions.length < 2) return undefined;
  const [test, advance] = loop.expressions;
  const [counted, bound] = test.operands;
  if (test.kind !== 'binary' || !['<', '<=', '>', '>='].includes(test.operator) || counted.kind !== 'variable')
    return undefined;
  const { variable } = counted;
  const first = scope.body.at(-2);
  const start = first?.kind === 'declaration' && first.variable === variable && first.expressions[0];
  if (!start || !('operator' in advance) || rootVariable(advance.operands[0]) !== variable) return undefined;
  const size = isStep(advance) ? 1 : isAssignment(advance) ? evaluate(advance.operands[1])?.[0] : undefined;
  const step = (size ?? 0) * ({ '++': 1, '+=': 1, '--': -1, '-=': -1 }[advance.operator] ?? 0);
  const approaches = step * (test.operator[0] === '<' ? 1 : -1) > 0;
  const alone = !writtenVariables([{ ...loop, expressions: [test] }]).has(variable);
  return approaches && alone ? { variable, start, bound, step, inclusive: test.operator.length > 1 } : undefined;
}

export class Ranges {
  private readonly initializers = new Map<Variable, Expression>();
  private readonly counters = new Map<Variable, Counter>();
  private readonly known = new Map<Expression, Range>();

  constructor(body: readonly Statement[]) {
    const written = writtenVariables(body);
    for (const item of body) {
      visitStatements(item, (inner) => {
        const counter = counterOf(inner);
        if (counter) this.counters.set(counter.variable, counter);
        if (inner.kind === 'declaration' && inner.expressions[0] && !written.has(inner.variable))
          this.initializers.set(inner.variable, inner.expressions[0]);
        // A jump to a later label would pass the initialiser by.
        if (inner.kind === 'switch')
          for (const one of inner.body) if (one.kind === 'declaration') written.add(one.variable);
      });
    }
  }

  isWithin(node: Expression, least: number, most: number): boolean {
    const [low, high] = this.of(node);
    return low >= least && high <= most;
  }

  of(node: Expression): Range {
    let range = this.known.get(node);
    if (!range) {
      let element = node.type;
      while (element?.kind === 'array') element = element.element;
      const all = whole[element?.kind === 'numeric' ? element.scalar : 'float'];
      // A loop's bound may name its counter.
      this.known.set(node, all);
      const found = this.find(node);
      // What does not fit has wrapped around, or is not a number.
      range = found && found[0] >= all[0] && found[1] <= all[1] ? found : all;
      this.known.set(node, range);
    }
    return range;
  }

  private find(node: Expression): Range | undefined {
    const of = (index: number): Range => this.of(node.operands[index]);
    const isFloat = (node.type as NumericType).scalar === 'float';
    switch (node.kind) {
      case 'literal':
        return [node.value, node.value];
      case 'variable':
        return this.ofVariable(node.variable);
      case 'swizzle': {
        // Its w is one over a distance.
        const isCoordinate = rootVariable(node)?.name === 'gl_FragCoord' && node.operands[0].kind === 'variable';
        return isCoordinate && !/[waq]/.test(node.letters) ? [-0.5, 2 ** 16] : of(0);
      }
      case 'index':
        return of(0);
      case 'conditional':
        return span([...of(1), ...of(2)]);
      case 'construct': {
        if (node.type.kind === 'struct' || (node.type.kind === 'numeric' && node.type.columns > 1)) return undefined;
        const range = span(node.operands.flatMap((operand) => this.of(operand)));
        if (node.type.kind !== 'numeric') return range;
        if (node.type.scalar === 'bool') return undefined;
        return isFloat ? rounded(range) : [Math.trunc(range[0]), Math.trunc(range[1])];
      }
      case 'prefix':
        return node.operator === '-' ? [-of(0)[1], -of(0)[0]] : undefined;
      case 'binary': {
        if (node.operands.some(({ type }) => type?.kind !== 'numeric' || type.columns > 1)) return undefined;
        const range = ofOperator(node.operator, of(0), of(1), isFloat);
        return range && isFloat ? rounded(range) : range;
      }
      case 'builtin':
        return ofFunction(node.name, of);
      default:
        return undefined;
    }
  }

  private ofVariable(variable: Variable): Range | undefined {
    if (variable.system) return inputs[variable.name];
    if (variable.storage === 'const' && variable.value) return span(variable.value);
    const counter = this.counters.get(variable);
    if (!counter) return this.initializers.has(variable) ? this.of(this.initializers.get(variable)!) : undefined;
    // The body sees no value past the bound. The test sees one step more, but only as the counter itself.
    const { start, bound, step, inclusive } = counter;
    const { scalar } = variable.type as NumericType;
    const gap = inclusive || scalar === 'float' ? 0 : 1;
    const [from, to] = [this.of(start), this.of(bound)];
    const range: Range = step > 0 ? [from[0], to[1] - gap] : [to[0] + gap, from[1]];
    const last = range[Number(step > 0)] + step;
    const named = (node: Expression): boolean => rootVariable(node) === variable || node.operands.some(named);
    const sound = last >= whole[scalar][0] && last <= whole[scalar][1] && range[0] <= range[1] && !named(bound);
    return sound ? range : undefined;
  }
}

/** With room for a GPU's rounding. It keeps the sign, and exact whole numbers. */
function rounded([low, high]: Range): Range {
  const slack = (x: number): number => (Number.isInteger(x) && Math.abs(x) <= 2 ** 24 ? 0 : Math.abs(x) * 1e-6);
  return [low - slack(low), high + slack(high)];
}

function ofOperator(operator: string, a: Range, b: Range, isFloat: boolean): Range | undefined {
  const natural = a[0] >= 0 && b[0] >= 0;
  switch (operator) {
    case '+':
      return [a[0] + b[0], a[1] + b[1]];
    case '-':
      return [a[0] - b[1], a[1] - b[0]];
    case '*':
      return corners(a, b, (x, y) => x * y);
    case '/':
      if (b[0] <= 0 && b[1] >= 0) return undefined;
      return isFloat
        ? span(corners(a, b, (x, y) => x / y).flatMap((x) => [x * (1 - 1e-6), x * (1 + 1e-6)]))
        : corners(a, b, (x, y) => Math.trunc(x / y));
    case '%': {
      const most = Math.max(1, -b[0], b[1]) - 1;
      return [a[0] >= 0 ? 0 : -most, most];
    }
    case '&':
      return a[0] >= 0 || b[0] >= 0
        ? [0, Math.min(a[0] >= 0 ? a[1] : Infinity, b[0] >= 0 ? b[1] : Infinity)]
        : undefined;
    case '|':
    case '^':
      return natural ? [0, 2 ** (32 - Math.clz32(Math.max(a[1], b[1]))) - 1] : undefined;
    case '>>':
      return b[0] >= 0 && b[1] < 32 ? corners(a, b, (x, y) => Math.floor(x / 2 ** y)) : undefined;
    case '<<':
      return natural && b[1] < 32 ? corners(a, b, (x, y) => x * 2 ** y) : undefined;
    default:
      return undefined;
  }
}

function ofFunction(name: string, of: (index: number) => Range): Range | undefined {
  switch (name) {
    case 'min':
    case 'max':
      return [Math[name](of(0)[0], of(1)[0]), Math[name](of(0)[1], of(1)[1])];
    case 'clamp':
      return [0, 1].map((end) => Math.min(Math.max(of(0)[end], of(1)[end]), of(2)[end])) as [number, number];
    case 'abs':
      return [0, Math.max(-of(0)[0], of(0)[1])];
    case 'floor':
    case 'ceil':
    case 'trunc':
      return [Math[name](of(0)[0]), Math[name](of(0)[1])];
    case 'round':
    case 'roundEven':
      return [Math.floor(of(0)[0]), Math.ceil(of(0)[1])];
    case 'fract':
    case 'step':
    case 'smoothstep':
      return [0, 1];
    case 'sign':
      return [-1, 1];
    case 'sin':
    case 'cos':
      return [-1.01, 1.01];
    case 'textureSize':
      return [0, 2 ** 16];
    default:
      return undefined;
  }
}
