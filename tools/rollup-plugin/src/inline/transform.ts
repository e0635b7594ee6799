// Rewrites a module: inline stages become a program, and imported ones are linked, with the material's `defines`.
import type { ObjectExpression, ObjectProperty } from '@babel/types';
import { programModule, type CompileOptions, type Compiler, type Diagnostic } from '@biprism/shader';
import MagicString from 'magic-string';
import { materialImport } from '../shader-id.js';
import { compileMaterial } from './compile-material.js';
import { Materials, parseScript, withoutRaw } from './find-materials.js';
import { scriptsOf } from './scripts.js';

interface Tools {
  compiler(): Promise<Compiler>;
  readonly settings: CompileOptions;
  readonly minify: boolean;
}

export async function compileInlineShaders(
  path: string,
  code: string,
  { compiler, settings, minify }: Tools,
): Promise<{ output: { code: string; map: string } | null; diagnostics: Diagnostic[] }> {
  const edited = new MagicString(code);
  const diagnostics: Diagnostic[] = [];
  const scripts = scriptsOf(path, code).flatMap((script) => parseScript(script) ?? []);
  const found = scripts.map(
    (script) =>
      new Materials(
        script,
        scripts.filter((other) => other !== script),
      ),
  );
  let count = 0;

  /** Declares a program once, at the top of its script, so that every material made there shares it. */
  function setProgram(
    script: number,
    object: ObjectExpression,
    replaced: readonly { property: ObjectProperty }[],
    declare: (name: string) => string,
  ): void {
    let name: string;
    do name = `biprismProgram${count++}`;
    while (code.includes(name));
    edited.appendLeft(scripts[script].body[0].start!, `;${declare(name)} `);
    const [first, last = first] = replaced.map(({ property }) => property);
    if (first !== last) edited.remove(first.start!, object.properties[object.properties.indexOf(first) + 1].start!);
    edited.overwrite(last.start!, last.end!, `program: ${name}`);
  }

  // Without its tag, the text of a constant is something that a bundler can drop.
  const stages = found.flatMap(({ inline }) => inline.flatMap((material) => material.stages));
  for (const { tag } of stages) if (tag) edited.remove(tag.start!, tag.end!);

  for (const [script, { inline, importing }] of found.entries()) {
    for (const material of inline) {
      const { program, diagnostics: own } = compileMaterial(material, { path, code }, await compiler(), settings);
      diagnostics.push(...own);
      if (!program) continue;
      const value = programModule(program, { minify }).slice('export default '.length).replace(/\n */g, '');
      setProgram(script, material.object, material.stages, (name) => `const ${name} = ${value}`);
    }

    for (const { object, imports, defines } of importing) {
      const macros = Object.entries(defines).filter((entry): entry is [string, string] => entry[1] !== false);
      const [id, partner] = new Set(imports.map(({ declaration }) => withoutRaw(declaration.source.value)));
      const source = JSON.stringify(materialImport(id, partner, Object.fromEntries(macros)));
      setProgram(script, object, imports, (name) => `import ${name} from ${source};`);
    }
  }

  // A stage may not compile alone, or without its macros, so its own import stays only if something else reads it.
  const taken = found.flatMap(({ importing }) =>
    importing.flatMap(({ imports }) => imports.map((one) => one.declaration)),
  );
  for (const declaration of new Set(taken)) {
    const reads = found.reduce((sum, one) => sum + (one.reads.get(declaration) ?? 0), 0);
    if (reads === taken.filter((one) => one === declaration).length)
      edited.update(declaration.start!, declaration.end!, ';');
  }
  if (!edited.hasChanged()) return { output: null, diagnostics };
  const map = edited.generateMap({ source: path, hires: 'boundary', includeContent: true }).toString();
  return { output: { code: edited.toString(), map }, diagnostics };
}
