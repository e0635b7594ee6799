/// <reference types="@biprism/rollup-plugin/client" />

// Made by course-plugin.js.
declare module 'virtual:course' {
  import type { Renderer, RendererOptions } from '@biprism/scene';

  export type Start = (options: RendererOptions, ui: import('./shared/ui.js').Ui) => Promise<Renderer>;

  export interface Lesson {
    readonly html: string;
    readonly sources: readonly { readonly name: string; readonly text: string }[];
  }

  export interface Example {
    readonly id: string;
    readonly title: string;
    readonly part: string;
    loadCode(): Promise<{ default: Start }>;
    loadLesson(): Promise<{ default: Lesson }>;
  }

  const examples: readonly Example[];
  export default examples;
}
