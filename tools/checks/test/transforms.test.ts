import ts from 'typescript';
import { expect, test } from 'vitest';
import { dropAssignedFields } from '../../../scripts/transforms/drop-assigned-fields.js';
import { inlineConstants } from '../../../scripts/transforms/inline-constants.js';

/** What the build makes of a module, on one line. */
function built(source: string) {
  const options = { target: ts.ScriptTarget.ES2022, types: [] };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === 'one.ts' ? source : readFile(name));
  const program = ts.createProgram(['one.ts'], options, host);
  let code = '';
  const transformers = { before: [inlineConstants(program)], after: [dropAssignedFields] };
  program.emit(undefined, (_, text) => (code = text), undefined, false, transformers);
  return code.replace(/\s+/g, ' ').trim();
}

test("only the library's constants are inlined, and only where no call or check is lost", () => {
  const code = built(`
    declare const gl: WebGL2RenderingContext, maybe: WebGL2RenderingContext | null, get: () => WebGL2RenderingContext;
    declare const own: { readonly LINES: 7 };
    export default [gl.LINES, gl.drawingBufferWidth, maybe?.LINES, get().LINES, own.LINES];`);
  expect(code).toBe('export default [1 /* LINES */, gl.drawingBufferWidth, maybe?.LINES, get().LINES, own.LINES];');
});

test('a field keeps its declaration unless the constructor always assigns it', () => {
  const code = built(`export class A {
    always: number; sometimes?: number; later?: number; first = 1; #own: number; static shared: number;
    constructor(readonly given: number) {
      this.always = this.#own = 1; this.first = 2; this.shared = 3;
      if (given) this.sometimes = 1;
    }
  }`);
  expect(code).toContain('class A { sometimes; later; first = 1; #own; static shared; constructor');
});
