// Finds the objects of a script whose shaders are known at build time.
import { parse, type ParserPlugin } from '@babel/parser';
import * as t from '@babel/types';
import { parseShaderId } from '../shader-id.js';
import { declarationOf, keyOf, Values, withoutTypes, type Scoped } from './scope.js';
import { isThreePackage, type Script } from './scripts.js';

/** As three.js takes them: `false` leaves a macro undefined. */
export type MaterialDefines = Readonly<Record<string, string | false>>;

export interface InlineStage {
  readonly stage: 'vertex' | 'fragment';
  readonly property: t.ObjectProperty;
  readonly text: string;
  /** The string or template, with its quotes. */
  readonly literal: t.Node;
  readonly tag?: t.Node;
}

export interface InlineMaterial {
  readonly object: t.ObjectExpression;
  /** In the order of the properties. */
  readonly stages: readonly InlineStage[];
  readonly defines: MaterialDefines;
}

/** A material whose `program` is a shader import, or whose two stages are. */
export interface ImportingMaterial {
  readonly object: t.ObjectExpression;
  /** In the order of the properties. */
  readonly imports: readonly { readonly property: t.ObjectProperty; readonly declaration: t.ImportDeclaration }[];
  readonly defines: MaterialDefines;
}

const stageKeys = new Map<string | undefined, InlineStage['stage']>([
  ['vertexShader', 'vertex'],
  ['fragmentShader', 'fragment'],
]);

/** Gives nothing for a syntax error, which the bundler will report. */
export function parseScript({ text, start, language }: Script): t.Program | undefined {
  const plugins: ParserPlugin[] = ['decorators', 'decoratorAutoAccessors', 'deprecatedImportAssert'];
  if (language.includes('t')) plugins.push('typescript');
  if (!/^[cm]?ts$|^typescript$/.test(language)) plugins.push('jsx');
  try {
    return parse(text, { sourceType: 'module', errorRecovery: true, startIndex: start, plugins }).program;
  } catch {
    return undefined;
  }
}

export class Materials {
  readonly inline: InlineMaterial[] = [];
  readonly importing: ImportingMaterial[] = [];
  /** How often the code reads each import's default. */
  readonly reads = new Map<t.ImportDeclaration, number>();
  private readonly values: Values;

  /** @param outer The other scripts of a component, whose names this one sees. */
  constructor(program: t.Program, outer: readonly t.Program[]) {
    this.values = new Values(program);
    t.traverse(program, (node, ancestors) => {
      if (!t.isObjectExpression(node) && !t.isIdentifier(node)) return;
      const around = [...outer, ...ancestors.map((ancestor) => ancestor.node)];
      if (t.isObjectExpression(node)) return this.readObject(node, around);
      const [parent, grandparent] = [around.at(-1)!, around.at(-2)];
      const isKey = ancestors.at(-1)!.key === 'key' && !Reflect.get(parent, 'computed');
      const isRead = !isKey && !t.isTSTypeQuery(parent) && t.isReferenced(node, parent, grandparent);
      const declaration = isRead && this.shaderImport({ node, around });
      if (declaration) this.reads.set(declaration, (this.reads.get(declaration) ?? 0) + 1);
    });
  }

  private readObject(object: t.ObjectExpression, around: readonly t.Node[]): void {
    const named = (key: string): t.Node | undefined => object.properties.findLast((one) => keyOf(one) === key);
    const [program, given] = [named('program'), object.properties.filter((one) => stageKeys.has(keyOf(one)))];
    if (!program && given.length === 0) return;
    const isMaterial = around.some(
      (node) =>
        t.isNewExpression(node) &&
        node.arguments.some((argument) => withoutTypes(argument) === object) &&
        this.isExport('GlslMaterial', { node: node.callee, around }),
    );
    const defines = this.definesOf(named('defines'), around);
    if (!defines) return;
    const sources = program ? [program] : given;
    const imports = sources.flatMap((property) => {
      if (!t.isObjectProperty(property)) return [];
      const declaration = this.shaderImport({ node: withoutTypes(property.value), around });
      return declaration ? { property, declaration } : [];
    });
    if (isMaterial && imports.length === sources.length && (program || new Set(given.map(keyOf)).size === 2))
      this.importing.push({ object, imports, defines });
    if (program) return;
    const stages = given.flatMap((property) => (t.isObjectProperty(property) && this.stageOf(property, around)) || []);
    const isKnown = stages.length === given.length && new Set(given.map(keyOf)).size === given.length;
    // A spread may bring the stage that is missing.
    const isWhole = stages.length === 2 || object.properties.every(keyOf);
    if (isKnown && isWhole && (isMaterial || stages.some(({ tag }) => tag)))
      this.inline.push({ object, stages, defines });
  }

  private stageOf(property: t.ObjectProperty, around: readonly t.Node[]): InlineStage | undefined {
    const found = this.values.resolve({ node: property.value, around });
    const { tag, quasi: literal = found.node } = t.isTaggedTemplateExpression(found.node) ? found.node : {};
    if (tag && !this.isExport('glsl', { node: tag, around: found.around })) return undefined;
    const text = textOf(literal);
    return text === undefined ? undefined : { stage: stageKeys.get(keyOf(property))!, property, text, literal, tag };
  }

  /** Gives nothing if any is known only at run time. */
  private definesOf(property: t.Node | undefined, outside: readonly t.Node[]): MaterialDefines | undefined {
    if (!property) return {};
    if (!t.isObjectProperty(property)) return undefined;
    const { node, around } = this.values.resolve({ node: property.value, around: outside });
    if (!t.isObjectExpression(node)) return undefined;
    const entries = node.properties.map((one) => [
      keyOf(one),
      t.isObjectProperty(one) ? this.macroOf({ node: one.value, around }) : undefined,
    ]);
    return entries.flat().includes(undefined) ? undefined : Object.fromEntries(entries);
  }

  private macroOf(value: Scoped): string | false | undefined {
    const { node } = this.values.resolve(value);
    if (t.isBooleanLiteral(node) || t.isNumericLiteral(node)) return node.value !== false && String(node.value);
    const isNegative = t.isUnaryExpression(node, { operator: '-' });
    return isNegative && t.isNumericLiteral(node.argument) ? String(-node.argument.value) : textOf(node);
  }

  /** Whether an expression is that export of our package for three.js. */
  private isExport(name: string, value: Scoped): boolean {
    const { node, around } = this.values.resolve(value);
    const isMember = t.isMemberExpression(node) && keyOf(node) === name;
    const { declaration, specifier } = importOf({ node: isMember ? node.object : node, around }) ?? {};
    if (!declaration || !isThreePackage(declaration.source.value)) return false;
    return isMember
      ? t.isImportNamespaceSpecifier(specifier)
      : t.isImportSpecifier(specifier) && t.isIdentifier(specifier.imported, { name });
  }

  private shaderImport(value: Scoped): t.ImportDeclaration | undefined {
    const { declaration, specifier } = importOf(value) ?? {};
    return t.isImportDefaultSpecifier(specifier) && parseShaderId(withoutRaw(declaration!.source.value))
      ? declaration
      : undefined;
  }
}

/** Without a plugin for GLSL, Vite gives a file's text for this query. */
export const withoutRaw = (source: string): string => source.replace(/\?raw$/, '');

function importOf({ node, around }: Scoped): { declaration: t.ImportDeclaration; specifier?: t.Node } | undefined {
  if (!t.isIdentifier(node)) return undefined;
  const isNamed = ({ local }: t.ImportDeclaration['specifiers'][number]): boolean => local.name === node.name;
  // Most names are no import's, and that is quicker to tell than their scope.
  const imports = (one: t.Node): boolean => t.isImportDeclaration(one) && one.specifiers.some(isNamed);
  if (!around.some((scope) => t.isProgram(scope) && scope.body.some(imports))) return undefined;
  const declaration = declarationOf(node.name, around)?.node;
  return t.isImportDeclaration(declaration)
    ? { declaration, specifier: declaration.specifiers.find(isNamed) }
    : undefined;
}

function textOf(node: t.Node): string | undefined {
  if (t.isStringLiteral(node)) return node.value;
  return t.isTemplateLiteral(node) && node.expressions.length === 0
    ? (node.quasis[0].value.cooked ?? undefined)
    : undefined;
}
