import { limits } from '../contract/limits.js';
import { describePlace, fail } from '../source/report.js';
import type { SourceText } from '../source/source-text.js';
import { kindOfText, spell, type Token } from '../tokens/lexer.js';

interface Macro {
  readonly name: Token;
  readonly parameters?: readonly string[];
  readonly body: readonly Token[];
  /** A host's, which the file may define otherwise. */
  readonly weak?: boolean;
  expanding: boolean;
}

/** Tokens still to read, the next one last. A macro among them marks the end of its own expansion. */
type Pending = (Token | Macro)[];

const computed = ['__LINE__', '__FILE__'];

export class Macros {
  /** What `#line` has made of each file's line and number. Diagnostics keep to the true ones. */
  readonly lineMarks = new Map<SourceText, { shift: number; file: number }>();
  private readonly table = new Map<string, Macro>();
  private spent = 0;
  private depth = 0;

  has(name: string): boolean {
    return this.table.has(name) || computed.includes(name);
  }

  /** Replaces the compiler's own macros, which depend on the version. */
  setPredefined(values: ReadonlyMap<string, number>, at: Token): void {
    for (const name of this.table.keys()) if (name.startsWith('GL_')) this.table.delete(name);
    for (const [name, value] of values) {
      const body: Token[] = [{ ...at, kind: 'number', text: String(value) }];
      this.table.set(name, { name: at, body, expanding: false });
    }
  }

  /** Takes the tokens after `#define`. */
  define(tokens: readonly Token[], directive: Token, weak = false): void {
    const name = ownName(tokens[0], directive);
    const takesArguments = tokens[1]?.text === '(' && !tokens[1].spaceBefore;
    const parameters = takesArguments ? readParameters(tokens) : undefined;
    const body = tokens.slice(takesArguments ? tokens.findIndex((token) => token.text === ')') + 1 : 1);
    const stray = [body[0], body.at(-1)].find((token) => token?.text === '##');
    if (stray) fail('preprocess/macro', "'##' needs a token on each side", stray);

    const earlier = this.table.get(name.text);
    if (
      earlier &&
      !earlier.weak &&
      (spell(earlier.body) !== spell(body) || earlier.parameters?.join() !== parameters?.join())
    ) {
      fail('preprocess/macro', `the macro '${name.text}' is already defined as something else`, name, [
        `first defined at ${describePlace(earlier.name)}`,
        `put this under '#ifndef ${name.text}', or '#undef' it first`,
      ]);
    }
    this.table.set(name.text, { name, parameters, body, weak, expanding: false });
  }

  undefine(name: Token | undefined, directive: Token): void {
    this.table.delete(ownName(name, directive).text);
  }

  /** Counts tokens against the limit, which bounds both time and memory. */
  spend(count: number, at: Token): void {
    this.spent += count;
    if (this.spent > limits.tokens) {
      fail('limit/macro-expansion', `macros and includes expand to more than ${limits.tokens} tokens`, at);
    }
  }

  /** Appends the expansion to `output`. In a condition, `defined` is answered on the way. */
  expand(tokens: readonly Token[], output: Token[] = [], inCondition = false): Token[] {
    const pending: Pending = tokens.toReversed();
    for (let token; (token = this.take(pending));) {
      const macro = token.kind === 'name' && !token.painted ? this.table.get(token.text) : undefined;
      if (inCondition && token.text === 'defined') output.push(this.answerDefined(token, pending));
      else if (!macro) output.push(computed.includes(token.text) ? this.compute(token) : token);
      else if (macro.expanding) output.push({ ...token, painted: true });
      else if (macro.parameters && nextText(pending) !== '(') output.push(token);
      else {
        const values = macro.parameters ? this.readArguments(macro, token, pending) : [];
        this.enter(token);
        const replacement = this.substitute(macro, token, values, inCondition);
        macro.expanding = true;
        pending.push(macro);
        for (let index = replacement.length - 1; index >= 0; index--) pending.push(replacement[index]);
      }
    }
    return output;
  }

  private enter(at: Token): void {
    if (++this.depth > limits.macroDepth) {
      fail('limit/macro-expansion', `macros are nested more than ${limits.macroDepth} deep`, at);
    }
  }

  private take(pending: Pending): Token | undefined {
    for (let item; (item = pending.pop());) {
      if ('kind' in item) return item;
      item.expanding = false;
      this.depth--;
    }
    return undefined;
  }

  private compute(token: Token): Token {
    const { shift, file } = this.lineMarks.get(token.source) ?? { shift: 0, file: 0 };
    const value = token.text === '__FILE__' ? file : token.source.locate(token.offset).line + shift;
    return { ...token, kind: 'number', text: String(value) };
  }

  private answerDefined(operator: Token, pending: Pending): Token {
    const first = this.take(pending);
    const name = first?.text === '(' ? this.take(pending) : first;
    if (name?.kind !== 'name' || (name !== first && this.take(pending)?.text !== ')')) {
      fail('preprocess/conditional', "'defined' needs a macro's name, as in 'defined(NAME)'", operator);
    }
    return { ...operator, kind: 'number', text: this.has(name.text) ? '1' : '0' };
  }

  private readArguments(macro: Macro, use: Token, pending: Pending): Token[][] {
    const values: Token[][] = [[]];
    this.take(pending);
    for (let depth = 0; ;) {
      const token = this.take(pending) ?? fail('preprocess/macro', `the call of '${use.text}' has no closing ')'`, use);
      this.spend(1, use);
      if (token.text === '(') depth++;
      if (token.text === ')' && depth-- === 0) break;
      if (token.text === ',' && depth === 0) values.push([]);
      else values.at(-1)!.push(this.table.get(token.text)?.expanding ? { ...token, painted: true } : token);
    }
    const wanted = macro.parameters!.length;
    const given = wanted === 0 && values.length === 1 && values[0].length === 0 ? 0 : values.length;
    if (given !== wanted) {
      const message = `the macro '${use.text}' takes ${wanted} argument${wanted === 1 ? '' : 's'}, not ${given}`;
      fail('preprocess/macro', message, use, [`defined at ${describePlace(macro.name)}`]);
    }
    return values;
  }

  private substitute(macro: Macro, use: Token, values: Token[][], inCondition: boolean): Token[] {
    const { source, offset, length } = use;
    const origin = use.macro ?? { name: use.text, definedAt: macro.name };
    const expanded: Token[][] = [];
    const result: Token[] = [];
    let leftIsEmpty = false;
    macro.body.forEach((token, index) => {
      if (token.text === '##') return;
      const parameter = macro.parameters?.indexOf(token.text) ?? -1;
      const joinsLeft = macro.body[index - 1]?.text === '##';
      let piece: Token[];
      if (parameter < 0) {
        const { kind, text, spaceBefore } = token;
        piece = [{ kind, text, spaceBefore, source, offset, length, macro: origin }];
      } else if (joinsLeft || macro.body[index + 1]?.text === '##') piece = values[parameter];
      else piece = expanded[parameter] ??= this.expand(values[parameter], [], inCondition);
      this.spend(piece.length + 1, use);
      piece.forEach((next, place) => {
        result.push(place === 0 && joinsLeft && !leftIsEmpty ? paste(result.pop()!, next, use) : next);
      });
      leftIsEmpty = piece.length === 0 && (!joinsLeft || leftIsEmpty);
    });
    return result;
  }
}

function nextText(pending: Pending): string | undefined {
  return pending.findLast((item) => 'kind' in item)?.text;
}

function paste(left: Token, right: Token, use: Token): Token {
  const text = left.text + right.text;
  if (text.length > limits.tokenLength) {
    fail('limit/macro-expansion', `'##' makes a token of more than ${limits.tokenLength} characters`, use);
  }
  const kind = kindOfText(text) ?? fail('preprocess/macro', `'##' makes '${text}', which is not one token`, use);
  return { ...left, kind, text, painted: false };
}

function ownName(name: Token | undefined, directive: Token): Token {
  if (name?.kind !== 'name') fail('preprocess/macro', `'#${directive.text}' needs a macro's name`, name ?? directive);
  if (/^(GL_|(defined|__LINE__|__FILE__|__VERSION__)$)/.test(name.text)) {
    fail('preprocess/macro', `the macro name '${name.text}' is reserved`, name);
  }
  return name;
}

function readParameters(tokens: readonly Token[]): string[] {
  const parameters: string[] = [];
  if (tokens[2]?.text === ')') return parameters;
  for (let index = 2; ; index += 2) {
    const name = tokens[index];
    const after = tokens[index + 1]?.text;
    if (name?.kind !== 'name' || parameters.includes(name.text) || (after !== ',' && after !== ')')) {
      fail('preprocess/macro', "a macro's parameters are different names between commas", name ?? tokens[1]);
    }
    parameters.push(name.text);
    if (after === ')') return parameters;
  }
}
