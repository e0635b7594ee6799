// glslang judges a lowered stage, all of it, reachable or not. It gives a line and no column, so a stage that it
// refuses is printed again with each piece of the tree on a line of its own.
import { reachable, type Module } from '../analyze/reachable.js';
import { limits } from '../contract/limits.js';
import { evaluate } from '../evaluate/evaluate.js';
import { GlslPrinter } from '../glsl/print.js';
import { Names } from '../print/names.js';
import { flatten, type Marked, type Text } from '../print/text.js';
import { splitLongChains } from '../simplify/long-chains.js';
import { fail } from '../source/report.js';
import { constant, definition, run } from '../tree/build.js';
import type { Expression, Shader, Statement, StatementOf, Variable } from '../tree/tree.js';
import { mapStatements, someExpression } from '../tree/walk.js';
import { failFromGlslang } from './glslang-errors.js';
import type { Toolchain } from './toolchain.js';

class VerdictPrinter extends GlslPrinter {
  constructor(names = new Names()) {
    super(names, { vulkan: true, blockName: (binding) => `bp_Block${binding}` });
  }

  protected override isConstant({ storage }: Variable): boolean {
    return storage === 'const';
  }

  /** As `main` calls nothing, glslang spends no time on SPIR-V. */
  whole(module: Module): Text {
    return [this.module(module, true), 'void main() {}'];
  }
}

class TracingPrinter extends VerdictPrinter {
  protected override bare(node: Expression): Text {
    return { origin: node, text: super.bare(node) };
  }

  protected override statement(node: Statement): Text {
    return { origin: node, text: super.statement(node) };
  }

  protected override label(node: Statement): Text {
    return { origin: node, text: super.label(node) };
  }

  protected override global(node: StatementOf<'declaration'>): Text {
    return { origin: node, text: super.global(node) };
  }

  protected override function(item: StatementOf<'function'>): Text {
    return { origin: item, text: super.function(item) };
  }
}

/** glslang folds fewer functions than GLSL counts as constant. It gets such a value, and checks the call apart. */
function withFoldedCalls(body: readonly Statement[]): Statement[] {
  return mapStatements(body, (node) => {
    const [given] = node.expressions;
    const isGlobal = node.kind === 'declaration' && body.includes(node);
    const wantsConstant = isGlobal || node.kind === 'case' || (node.kind === 'declaration' && node.variable.value);
    const value = wantsConstant && given && someExpression(given, ({ kind }) => kind === 'builtin') && evaluate(given);
    if (!value) return node;
    const folded = { ...node, expressions: [constant(given.at, given.type!, value)] };
    return node.kind === 'case'
      ? folded
      : [isGlobal ? definition(node.at, 'initializer', [run(given)]) : run(given), folded];
  });
}

const heads = {
  // An ES source stays ES, so that glslang holds it to the rules that a browser would.
  es: '#version 310 es\n#extension GL_EXT_gpu_shader5 : enable\nprecision highp float; precision highp int;',
  desktop: '#version 450',
  // What this takes, 4.50 takes too, and glslang sets up its few built-in functions in under half the time.
  old: '#version 140\n#extension GL_ARB_shading_language_420pack : enable',
};

export function requireValid(shader: Shader, lowered: readonly Statement[], toolchain: Toolchain): void {
  const { stage, main, dialect } = shader;
  const body = withFoldedCalls(lowered).map((item) =>
    item.kind === 'function' && item.signature.generated ? { ...item, body: [] } : splitLongChains(item),
  );
  const roots = body.map((item) =>
    item.kind === 'function' ? item.signature : (item as StatementOf<'declaration'>).variable,
  );
  const module = reachable(body, roots);
  const judge = (head: string, code: string): Uint32Array | string[] => {
    if (code.length > limits.loweredLength)
      fail('limit/program-size', `the ${stage} stage is too large to compile`, main.at);
    return toolchain.compile(`${head}\n#line 1\n${code}`, stage);
  };
  const head = dialect.es ? heads.es : heads.desktop;
  const isOld = !dialect.es && dialect.version < 400 && stage !== 'compute';
  if (judge(isOld ? heads.old : head, flatten(new VerdictPrinter().whole(module)).code) instanceof Uint32Array) return;

  const names = new Names();
  const lines: string[] = [];
  const origins: (Expression | Statement | undefined)[] = [];
  function add(text: Text, origin?: Expression | Statement): void {
    if (typeof text === 'string') {
      for (const line of text.split('\n')) if (line.trim()) origins[lines.push(line) - 1] = origin;
    } else if (Array.isArray(text)) for (const part of text) add(part, origin);
    else if (text) add((text as Marked).text, (text as Marked).origin ?? origin);
  }
  add(new TracingPrinter(names).whole(module));
  const result = judge(head, lines.join('\n'));
  if (!(result instanceof Uint32Array)) failFromGlslang(result, origins, names, shader);
}
