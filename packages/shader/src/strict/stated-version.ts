import type { Stage } from '../contract/types.js';
import type { Preprocessed } from '../preprocess/preprocess.js';
import type { Report } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import type { Token } from '../tokens/lexer.js';

/** Which versions have a construct. Extensions go without their `GL_`, and the first is the one to suggest. */
export interface Availability {
  /** The first desktop version that has it, if any does. */
  readonly desktop?: number;
  readonly extensions?: readonly string[];
  /** The first version whose core profile lacks it. */
  readonly removed?: number;
  readonly es?: number;
  readonly esExtensions?: readonly string[];
  readonly esRemoved?: number;
  /** What to write in a version that lacks it. */
  readonly instead?: string;
}

/** The extensions that are written against a later version than the first. */
const baseVersions: Readonly<Record<string, number>> = {
  ARB_gpu_shader5: 150,
  ARB_enhanced_layouts: 140,
  EXT_geometry_shader: 310,
  EXT_gpu_shader5: 310,
  EXT_shader_io_blocks: 310,
  OES_geometry_shader: 310,
  OES_shader_io_blocks: 310,
};

const nameOf = (version: number, es: boolean): string => `GLSL ${es ? 'ES ' : ''}${(version / 100).toFixed(2)}`;

const directiveOf = (version: number, es: boolean): string =>
  `'#version ${version}${es && version > 100 ? ' es' : ''}'`;

/** One file's version, profile and extensions. It reports what they do not allow. */
export class StatedVersion {
  readonly version: number;
  readonly es: boolean;
  /** Such as `GLSL ES 3.00`. */
  readonly name: string;
  /** The number in the directive. */
  readonly at: Span;
  private readonly compatible: boolean;

  constructor(
    private readonly file: Preprocessed,
    [, number, profile]: readonly Token[],
    readonly stage: Stage,
    private readonly report: Report,
  ) {
    ({ version: this.version, es: this.es } = file.dialect);
    this.name = nameOf(this.version, this.es);
    this.at = number;
    this.compatible = !this.es && (profile?.text === 'compatibility' || file.extensions.has('GL_ARB_compatibility'));
  }

  allows(availability: Availability): boolean {
    const { since = Infinity, extensions } = this.inFamily(availability);
    // `#extension all : warn` turns every one on.
    const enabled = (name: string): boolean => ['all', `GL_${name}`].some((one) => this.file.extensions.has(one));
    return !this.removedIn(availability) && (this.version >= since || extensions.some(enabled));
  }

  /** @param what The construct, in the singular: `the operator '%'`. */
  require(what: string, availability: Availability, at: Span): void {
    if (this.allows(availability)) return;
    const { es, version, name } = this;
    const { since, extensions } = this.inFamily(availability);
    const removed = this.removedIn(availability);
    const fixes = availability.instead ? [availability.instead] : [];
    const error = (code: 'strict/removed' | 'strict/unavailable', message: string): void =>
      this.report.error(code, `${what} ${message}`, at, [fixes.join(', or ') || 'do without it']);

    if (removed) {
      if (!es) fixes.push(`state '#version ${Math.max(version, 150)} compatibility'`);
      return error('strict/removed', `was removed in ${nameOf(removed, es)}, and this file is ${name}`);
    }
    const first = since ?? (es ? availability.desktop : availability.es);
    const firstIsEs = since ? es : !es;
    if (first) fixes.push(`state ${directiveOf(first, firstIsEs)}`);
    if (extensions.length > 0) fixes.push(`add '#extension GL_${extensions[0]} : enable'`);
    if (!since && extensions.length > 0) error('strict/unavailable', `needs GL_${extensions[0]} in ${name}`);
    else if (first) error('strict/unavailable', `needs ${nameOf(first, firstIsEs)}, but this file is ${name}`);
    else error('strict/unavailable', `is not in ${name}`);
  }

  /** Reports a broken rule that no later version lifts. */
  forbid(what: string, at: Span, fix: string): void {
    this.report.error('strict/forbidden', `${this.name} does not allow ${what}`, at, [fix]);
  }

  private inFamily({ desktop, es, extensions, esExtensions }: Availability): { since?: number; extensions: string[] } {
    const usable = (this.es ? esExtensions : extensions)?.filter((name) => this.version >= (baseVersions[name] ?? 0));
    return { since: this.es ? es : desktop, extensions: usable ?? [] };
  }

  private removedIn({ removed, esRemoved }: Availability): number | undefined {
    const version = this.es ? esRemoved : removed;
    return version && this.version >= version && !this.compatible ? version : undefined;
  }
}
