import type { CompiledProgram } from '@biprism/device';
import type { Compiler, Diagnostic } from '@biprism/shader';
import { parseCompileTest } from '../piglit/compile-test.js';
import type { Test } from '../piglit/corpus.js';
import { Inexpressible } from '../piglit/inexpressible.js';
import { parseShaderTest } from '../piglit/shader-test.js';
import type { DepthPrograms, Job, Script } from '../script.js';
import { type Verdict, passed } from '../verdict.js';
import { checkActiveUniforms } from './active-uniform.js';

/** A verdict as far as Node can tell, and what is left for the browser. */
export interface Compiled {
  readonly verdict: Verdict;
  /** A compile test's verdict under `strict`. */
  readonly strict?: Verdict;
  readonly job?: Job;
}

/** These extend the API rather than the language, and the device has what they add. */
const deviceExtensions = /^GL_ARB_(compatibility|draw_buffers|texture_rg)$/i;

// An invalid shader that is turned down for one of these reasons was not seen to be invalid.
const notInvalidity = /^(unsupported\/|file\/|stage\/(unknown|no-fragment))/;
const onlyLinking = /^stage\/(no-main|incomplete)$/;
const notLinking = /^(syntax|preprocess)\//;

const errorsOf = (result: { diagnostics: readonly Diagnostic[] }): Diagnostic[] =>
  result.diagnostics.filter(({ severity }) => severity === 'error');

function refusal([error]: readonly Diagnostic[], prefix = ''): Verdict {
  const { code, message, file, line, lineText, notes } = error;
  const detail = [`${file}:${line}: ${lineText.trim()}`, ...notes].join('\n');
  return { outcome: 'refused', cause: `${prefix}${code}: ${message}`, detail };
}

function expectErrors(errors: readonly Diagnostic[], counts: (code: string) => boolean, expected: string): Verdict {
  if (errors.length === 0) return { outcome: 'accepted', cause: `no ${expected} error` };
  const found = errors.some(({ code }) => !notInvalidity.test(code) && counts(code));
  return found ? passed : refusal(errors, `instead of a ${expected} error, `);
}

function missingExtension(compiler: Compiler, version: string, names: readonly string[]): Verdict | undefined {
  const missing = names.find((name) => {
    if (deviceExtensions.test(name)) return false;
    const source = `#version ${version}\n#extension ${name} : require\nvoid main() {}\n`;
    return errorsOf(compiler.check({ path: 'extension.frag', source })).length > 0;
  });
  return missing ? { outcome: 'refused', cause: `requires ${missing}` } : undefined;
}

function depthPrograms(compiler: Compiler, { commands }: Script): DepthPrograms | undefined {
  const needed = commands.some((one) =>
    one.kind === 'texture' ? !one.quarters : one.kind === 'probe' && one.buffer === 'depth',
  );
  if (!needed) return undefined;
  const compile = (source: string): CompiledProgram => {
    const result = compiler.compile([{ path: 'depth.frag', source: `#version 330\n${source}` }]);
    if (!result.program) throw new Error(`The runner's own shader was refused: ${errorsOf(result)[0]?.message}`);
    return result.program;
  };
  return {
    ramp: compile('uniform float last; void main() { gl_FragDepth = floor(gl_FragCoord.x) / last; }'),
    copy: compile(`uniform sampler2D depth; out vec4 color;
      void main() { color = vec4(texelFetch(depth, ivec2(gl_FragCoord.xy), 0).r); }`),
  };
}

/** A test that only links gets a last draw, which nothing probes, so that the browser has to take its program. */
function withDraw(script: Script, program: CompiledProgram): Script {
  if (script.commands.some(({ kind }) => kind === 'rect' || kind === 'arrays')) return script;
  const primitive = program.reflection.geometry?.input ?? 'triangles';
  const draw = { kind: 'arrays', primitive, first: 0, count: 6, instances: 1 } as const;
  return { ...script, vertexData: undefined, commands: [...script.commands, draw] };
}

function judgeShaderTest(compiler: Compiler, text: string): Compiled {
  const { files, version, extensions, expectsLinkError, activeUniforms, script } = parseShaderTest(text);
  const missing = missingExtension(compiler, version, extensions);
  if (missing) return { verdict: missing };
  const result = compiler.compile(files);
  const { program } = result;
  if (expectsLinkError) return { verdict: expectErrors(errorsOf(result), (code) => !notLinking.test(code), 'link') };
  if (!program) return { verdict: refusal(errorsOf(result)) };
  const misreported = checkActiveUniforms(program, activeUniforms);
  if (misreported) return { verdict: misreported };
  return {
    verdict: passed,
    job: { program, script: withDraw(script, program), depthPrograms: depthPrograms(compiler, script) },
  };
}

function judgeCompileTest(compiler: Compiler, { name, text }: Test, strict: boolean): Verdict {
  const config = parseCompileTest(text);
  if (!config) throw new Inexpressible('no [config] block');
  const missing = missingExtension(compiler, config.version, config.extensions);
  if (missing) return missing;
  const { diagnostics } = compiler.check(
    { path: `shader${name.slice(name.lastIndexOf('.'))}`, source: text },
    { strict },
  );
  // What check() only warns of in a file alone, compile() refuses in a whole stage.
  const errors = diagnostics.filter(
    ({ severity, code }) => severity === 'error' || (config.linked && onlyLinking.test(code)),
  );
  if (config.valid) return errors.length > 0 ? refusal(errors) : passed;
  return expectErrors(errors, () => true, config.linked ? 'link' : 'compile');
}

/** Takes a test as far as it goes without a browser. */
export function judge(compiler: Compiler, test: Test): Compiled {
  try {
    return test.kind === 'shader'
      ? judgeShaderTest(compiler, test.text)
      : { verdict: judgeCompileTest(compiler, test, false), strict: judgeCompileTest(compiler, test, true) };
  } catch (error) {
    if (error instanceof Inexpressible) return { verdict: { outcome: 'inexpressible', cause: error.message } };
    const detail = error instanceof Error ? error.stack : undefined;
    return { verdict: { outcome: 'compiler-crash', cause: String(error), detail } };
  }
}
