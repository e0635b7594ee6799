import { limits } from '../contract/limits.js';
import type { CompilerHost } from '../contract/types.js';
import { directoryOf, isAbsolute, joinPath } from './paths.js';
import { fail } from './report.js';
import { decodeSource, SourceText, startOf, type Span } from './source-text.js';

const isBare = (name: string): boolean => !isAbsolute(name) && !/^\.\.?[\\/]/.test(name);

/** The files of one call: each is read once, and remembered as a dependency. */
export class Files {
  private readonly entries = new Map<string, { path: string; text: string }>();
  private readonly opened = new Set<string>();

  constructor(
    private readonly host: CompilerHost,
    private readonly workingDirectory: string,
    private readonly includeDirectories: readonly string[] = [],
  ) {}

  get dependencies(): string[] {
    return [...this.opened];
  }

  /** The same for every spelling of a path. */
  identify(path: string): string {
    return joinPath(this.workingDirectory, path);
  }

  /** Gives a file its content, in place of the host's. */
  provide(path: string, content: string | Uint8Array): void {
    this.entries.set(this.identify(path), { path, text: decodeSource(content) });
  }

  open(path: string, includedAt?: Span): SourceText | undefined {
    const identity = this.identify(path);
    if (!this.entries.has(identity)) {
      const content = this.read(path, includedAt);
      if (content === undefined) return undefined;
      this.provide(path, content);
    }
    const entry = this.entries.get(identity)!;
    this.opened.add(entry.path);
    if (entry.text.length > limits.fileLength) {
      const at = includedAt ?? startOf(new SourceText(path, ''));
      fail('limit/file-size', `'${path}' is longer than ${limits.fileLength} characters`, at);
    }
    return new SourceText(entry.path, entry.text, includedAt);
  }

  /** Whether any file that has been read holds a match, but for those whose paths match `except`. */
  someText(pattern: RegExp, except?: RegExp): boolean {
    return [...this.entries.values()].some(({ path, text }) => !except?.test(path) && pattern.test(text));
  }

  /**
   * Finds the file that a directive names: beside its own file, in an include directory, or in a package. Failing that,
   * it tries the name with each of the `endings`.
   */
  find(name: string, at: Span, endings: readonly string[] = []): SourceText | undefined {
    const beside = directoryOf(at.source.path);
    for (const whole of [name, ...endings.map((ending) => name + ending)]) {
      // As in a web page, a path from the root may start at the project's.
      const paths = isAbsolute(name)
        ? [whole, ...[...this.includeDirectories, ''].map((directory) => joinPath(directory, `.${whole}`))]
        : [beside, ...this.includeDirectories].map((directory) => joinPath(directory, whole));
      for (const path of isBare(name) ? [...paths, ...this.packagePaths(whole, beside)] : paths) {
        const source = this.open(joinPath('', path), at);
        if (source) return source;
      }
    }
    return undefined;
  }

  /** As `find`, for a file that must be there. */
  resolve(name: string, at: Span, endings?: readonly string[]): SourceText {
    const found = this.find(name, at, endings);
    if (found) return found;
    const searched = [directoryOf(at.source.path), ...(isAbsolute(name) ? [] : this.includeDirectories)];
    const places = searched.map((directory) => `'${joinPath(directory, '') || '.'}'`).join(', ');
    return fail('file/not-found', `cannot find '${name}'`, at, [
      `looked in ${places}${isBare(name) ? ' and node_modules' : ''}`,
      'correct the path, or add its folder to the include directories',
    ]);
  }

  /** The name under which the code at `path` can import the device. */
  deviceModule(path: string): string {
    for (const directory of this.packageDirectories(directoryOf(path))) {
      const has = (name: string): boolean => this.read(joinPath(directory, `${name}/package.json`)) !== undefined;
      if (has('@biprism/device')) break;
      if (has('biprism')) return 'biprism/device';
    }
    return '@biprism/device';
  }

  private packagePaths(name: string, start: string): string[] {
    // Installed from git, our own packages lie inside one called `biprism`.
    const bundled = name.replace(/^@?biprism\//, 'biprism/node_modules/@biprism/');
    const names = [...new Set([name, bundled])];
    return this.packageDirectories(start).flatMap((directory) => names.map((one) => joinPath(directory, one)));
  }

  private packageDirectories(start: string): string[] {
    const directories = [];
    const depth = this.identify(start).split(/[\\/]/).filter(Boolean).length;
    for (let up = 0; up <= depth; up++) directories.push(joinPath(start, `${'../'.repeat(up)}node_modules`));
    return directories;
  }

  private read(path: string, includedAt?: Span): string | Uint8Array | undefined {
    try {
      return this.host.readFile(path);
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      return fail(
        'file/unreadable',
        `cannot read '${path}': ${reason}`,
        includedAt ?? startOf(new SourceText(path, '')),
      );
    }
  }
}
