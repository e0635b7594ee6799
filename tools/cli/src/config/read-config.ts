import { dirname, isAbsolute, join } from 'node:path';
import type { Node } from 'jsonc-parser';
import { messageOf, UsageError } from '../errors.js';
import { statOf, withSlashes } from '../files.js';
import { entriesOf, readJsonFile, type JsonFile } from '../json-file.js';
import {
  dialects,
  emptyProject,
  targets,
  type Defines,
  type ListedProgram,
  type Project,
  type Variant,
} from './project.js';

class ConfigReader {
  constructor(
    private readonly json: JsonFile,
    private readonly folder: string,
  ) {}

  project(): Project {
    const keys = [
      '$schema',
      'files',
      'includeDirectories',
      'defines',
      'strict',
      'dialect',
      'prelude',
      'target',
      'variants',
      'programs',
    ] as const;
    const fields = this.fields(this.json.root, keys);
    const variants = this.variants(fields.variants) ?? emptyProject.variants;
    return {
      files: this.paths(fields.files),
      includeDirectories: this.paths(fields.includeDirectories),
      defines: this.defines(fields.defines),
      strict: this.flag(fields.strict),
      dialect: fields.dialect && this.choice(fields.dialect, dialects),
      prelude: fields.prelude && this.path(fields.prelude),
      target: fields.target && this.choice(fields.target, targets),
      variants,
      programs: this.named(fields.programs).map(([name, node]) => this.program(name, node, variants)),
    };
  }

  private program(name: string, node: Node, inherited: readonly Variant[]): ListedProgram {
    const fields: Partial<Record<string, Node>> =
      node.type === 'array' ? { files: node } : this.fields(node, ['files', 'defines', 'variants']);
    const files = this.paths(fields.files);
    if (files.length === 0) this.fail(node, `program "${name}" needs files, such as ["common.vert", "lit.frag"]`);
    const absent = files.findIndex((file) => !statOf(file)?.isFile());
    if (absent >= 0) this.fail(fields.files!.children![absent], `there is no file ${files[absent]}`);
    const own = this.defines(fields.defines);
    const variants = this.variants(fields.variants) ?? inherited;
    return { name, files, variants: variants.map((one) => ({ ...one, defines: { ...own, ...one.defines } })) };
  }

  private variants(node?: Node): readonly Variant[] | undefined {
    const variants = this.named(node).map(([name, defines]) => ({ name, defines: this.defines(defines) }));
    return node && (variants.length > 0 ? variants : emptyProject.variants);
  }

  private defines(node?: Node): Defines {
    const defines = this.entries(node).map(([name, value]) => {
      if (!/^[A-Za-z_]\w*$/.test(name)) this.fail(value.parent!, `"${name}" is not a macro's name`);
      if (!['string', 'number', 'boolean'].includes(value.type))
        this.fail(value, 'expected a string, number or boolean');
      // As written, so that 1.0 stays a float.
      return [name, value.type === 'number' ? this.json.textOf(value) : value.value];
    });
    return Object.fromEntries(defines);
  }

  private flag(node?: Node): boolean {
    if (node && node.type !== 'boolean') this.fail(node, 'expected true or false');
    return node?.value === true;
  }

  private paths(node?: Node): string[] {
    if (node && node.type !== 'array') this.fail(node, 'expected a list of paths, such as ["shaders"]');
    return (node?.children ?? []).map((child) => this.path(child));
  }

  private path(node: Node): string {
    if (node.type !== 'string') this.fail(node, 'expected a path in quotes');
    const path = (node.value as string).replaceAll('\\', '/');
    return isAbsolute(path) ? path : withSlashes(join(this.folder, path));
  }

  private choice<Name>(node: Node, names: readonly Name[]): Name {
    return names.find((name) => name === node.value) ?? this.fail(node, `expected one of ${names.join(', ')}`);
  }

  /** Entries whose keys become parts of file names. */
  private named(node?: Node): [string, Node][] {
    const entries = this.entries(node);
    const bad = entries.find(([name]) => !/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(name));
    if (bad) this.fail(bad[1].parent!, `"${bad[0]}" cannot name a file. Use letters, digits, "_", "-" and "."`);
    return entries;
  }

  private fields<Key extends string>(node: Node, keys: readonly Key[]): Partial<Record<Key, Node>> {
    const entries = this.entries(node);
    const unknown = entries.find(([key]) => !keys.includes(key as Key));
    if (unknown) this.fail(unknown[1].parent!, `unknown key "${unknown[0]}". The keys are ${keys.join(', ')}`);
    return Object.fromEntries(entries) as Partial<Record<Key, Node>>;
  }

  private entries(node?: Node): [string, Node][] {
    if (node && node.type !== 'object') this.fail(node, 'expected an object');
    const entries = node ? entriesOf(node) : [];
    const repeat = entries.find(([key], index) => entries.findIndex(([other]) => other === key) < index);
    if (repeat) this.fail(repeat[1].parent!, `"${repeat[0]}" is given twice`);
    return entries;
  }

  private fail(node: Node, problem: string): never {
    throw new Error(`${this.json.placeOf(node)}: ${problem}.`);
  }
}

/** A mistake in the config is one of usage, like a mistake in the flags. */
export function readConfig(path: string): Project {
  try {
    return new ConfigReader(readJsonFile(path), dirname(path)).project();
  } catch (cause) {
    throw new UsageError(messageOf(cause), { cause });
  }
}
