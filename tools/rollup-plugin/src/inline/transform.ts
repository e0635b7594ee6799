// Rewrites a module: inline stages become a program, and a material's `defines` reach the shader that it imports.
import type { ObjectProperty } from '@babel/types';
import { programModule, type CompileOptions, type Compiler, type Diagnostic } from '@biprism/shader';
import MagicString from 'magic-string';
import { withDefines } from '../shader-id.js';
import { compileMaterial } from './compile-material.js';
import { Materials, parseScript } from './find-materials.js';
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
  function setProgram(script: number, property: ObjectProperty, declare: (name: string) => string): void {
    let name: string;
    do name = `biprismProgram${count++}`;
    while (code.includes(name));
    edited.appendLeft(scripts[script].body[0].start!, `;${declare(name)} `);
    edited.overwrite(property.start!, property.end!, `program: ${name}`);
  }

  // Without its tag, the text of a constant is something that a bundler can drop.
  const stages = found.flatMap(({ inline }) => inline.flatMap((material) => material.stages));
  for (const { tag } of stages) if (tag) edited.remove(tag.start!, tag.end!);

  for (const [script, { inline, importing }] of found.entries()) {
    for (const material of inline) {
      const { program, diagnostics: own } = compileMaterial(material, { path, code }, await compiler(), settings);
      diagnostics.push(...own);
      if (!program) continue;
      const [first, last = first] = material.stages.map(({ property }) => property);
      const { properties } = material.object;
      if (first !== last) edited.remove(first.start!, properties[properties.indexOf(first) + 1].start!);
      const value = programModule(program, { minify }).slice('export default '.length).replace(/\n */g, '');
      setProgram(script, last, (name) => `const ${name} = ${value}`);
    }

    for (const material of importing) {
      const { property, declaration, defines } = material;
      const macros = Object.entries(defines).filter((entry): entry is [string, string] => entry[1] !== false);
      const source = JSON.stringify(withDefines(declaration.source.value, Object.fromEntries(macros)));
      // The shader may not compile without its macros, so its own import stays only if something else reads it.
      const users = found.flatMap((one) => one.importing.filter((user) => user.declaration === declaration));
      const reads = found.reduce((sum, one) => sum + (one.reads.get(declaration) ?? 0), 0);
      if (reads === users.length && users[0] === material)
        edited.overwrite(declaration.source.start!, declaration.source.end!, source);
      else setProgram(script, property, (name) => `import ${name} from ${source};`);
    }
  }
  if (!edited.hasChanged()) return { output: null, diagnostics };
  const map = edited.generateMap({ source: path, hires: 'boundary', includeContent: true }).toString();
  return { output: { code: edited.toString(), map }, diagnostics };
}
