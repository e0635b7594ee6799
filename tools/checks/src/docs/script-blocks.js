import { join } from 'node:path';
import ts from 'typescript';
import { publicPackages } from '../../../../scripts/packages.js';
import { root } from '../../../../scripts/run.js';
import { judge } from './blocks.js';

const options = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ['node'],
  typeRoots: [join(root, 'node_modules/@types')],
  strict: true,
  noEmit: true,
  // The built packages are checked elsewhere. The surroundings are not a .d.ts, so that they are checked here.
  skipLibCheck: true,
};
const surroundings = join(import.meta.dirname, 'surroundings.ts');
const allEntries = publicPackages.flatMap((pkg) => pkg.entries);
const entries = allEntries.filter(({ code }) => code);
const ambient = allEntries.flatMap(({ code, types }) => (code ? [] : types));
const slashed = (path) => path.replaceAll('\\', '/');

/** Keeps each parsed file, as two programs are made. `virtual` holds the files that are not on disk. */
function createHost(virtual) {
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists, getSourceFile } = host;
  const parsed = new Map();
  return Object.assign(host, {
    getCurrentDirectory: () => root,
    directoryExists: undefined,
    fileExists: (path) => virtual.has(path) || fileExists(path),
    readFile: (path) => virtual.get(path) ?? readFile(path),
    getSourceFile: (path, ...rest) => parsed.get(path) ?? parsed.set(path, getSourceFile(path, ...rest)).get(path),
  });
}

/** The names that each entry exports. */
function exportedNames(host) {
  const program = ts.createProgram(
    entries.map(({ types }) => types),
    options,
    host,
  );
  const checker = program.getTypeChecker();
  const namesOf = (path) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
  return new Map(entries.map(({ name, types }) => [name, namesOf(types).map((symbol) => symbol.name)]));
}

/** Imports for the exported names in `code`. Of two entries with one name, that of the page wins, then the scene's. */
function importsFor(code, pageCode, exported) {
  const rank = (entry) => (pageCode.includes(`'${entry}'`) ? 2 : 0) + (entry.startsWith('@biprism/scene') ? 1 : 0);
  const ranked = [...exported].sort(([a], [b]) => rank(b) - rank(a));
  return [...new Set(code.match(/(?<![.\w])\w+/g))].flatMap((word) => {
    const entry = word !== 'default' && ranked.find(([, names]) => names.includes(word))?.[0];
    return entry ? `import { ${word} } from '${entry}';` : [];
  });
}

/** A block with imports is a module, and must import all that it uses. Any other is the body of a function. */
function moduleOf({ code, given }, pageCode, exported) {
  const isModule = /^(import|export)\b/m.test(code);
  const isImported = (line) => new RegExp(`^import [^;]*\\b${line.split(' ')[2]}\\b[^;]*from`, 'm').test(code);
  const imports = importsFor(isModule ? given : `${given} ${code}`, pageCode, exported).filter(
    (line) => !isImported(line),
  );
  // One line, so that the block's own keep their order.
  const opening = `${imports.join(' ')} ${given.replaceAll('\n', ' ')};`;
  return isModule ? `${opening}\n${code}` : `${opening} async () => {\n${code}\n};`;
}

/** Type-checks the `ts` and `js` blocks of `pages`, each `{ blocks, declarations }`, against the built packages. */
export function checkScripts(pages) {
  const virtual = new Map();
  const host = createHost(virtual);
  const exported = exportedNames(host);
  const modules = pages.flatMap(({ blocks, declarations }, index) => {
    const folder = slashed(join(root, `.cache/docs/${index}`));
    for (const [name, text] of declarations) virtual.set(`${folder}/${name}.d.ts`, text);
    const scripts = blocks.filter(({ language }) => ['ts', 'typescript', 'js', 'javascript'].includes(language));
    const pageCode = scripts.map(({ code }) => code).join('\n');
    return scripts.map((block) => {
      const path = `${folder}/line-${block.line}.ts`;
      virtual.set(path, moduleOf(block, pageCode, exported));
      return { block, path };
    });
  });

  const program = ts.createProgram([surroundings, ...ambient, ...modules.map(({ path }) => path)], options, host);
  const errorsOf = (path) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((error) => ({
      index: file.getLineAndCharacterOfPosition(error.start).line - 1,
      message: ts.flattenDiagnosticMessageText(error.messageText, '\n'),
    }));
  };
  const problems = modules.flatMap(({ block, path }) => {
    const untyped = /\b(any|never)\b/.test(block.given) ? [{ index: -1, message: 'declare a real type' }] : [];
    return judge(block, [...untyped, ...errorsOf(path)]);
  });
  const own = errorsOf(surroundings).map(({ index, message }) => `${surroundings}:${index + 2}: ${message}`);
  return { problems: [...own, ...problems], count: modules.length };
}
