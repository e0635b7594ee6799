// What the build tells the page about an example.
import type { CompiledProgram } from '@biprism/device';
import type { Renderer, RendererOptions } from '@biprism/scene';
import type { Ui } from '../shared/ui.js';

export type Start = (options: RendererOptions, ui: Ui) => Promise<Renderer>;

/** One of the example's shader imports. */
export interface Slot {
  readonly original: CompiledProgram;
  replace(program: CompiledProgram): void;
}

export interface SourceFile {
  readonly path: string;
  /** It lies in the example's folder. */
  readonly own: boolean;
  readonly text: string;
}

export interface ProgramSources {
  /** What to hand the compiler. */
  readonly inputs: readonly string[];
  /** Those files, and all that they include or link. */
  readonly dependencies: readonly string[];
  readonly output: Pick<CompiledProgram, 'name' | 'wgsl' | 'glsl'>;
}

export interface Sources {
  readonly files: readonly SourceFile[];
  /** In the order of the slots. */
  readonly programs: readonly ProgramSources[];
}

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly part: string;
  readonly thumbnail: string | undefined;
  loadCode(): Promise<{ start: Start; slots: readonly Slot[] }>;
  /** Its text, as HTML. */
  loadLesson(): Promise<{ default: string }>;
  loadSources(): Promise<{ default: Sources }>;
}
