import type { CompiledProgram } from '@biprism/device';
import type { Diagnostic } from '@biprism/shader';
import { messageOf } from '../dom.js';
import type { ProgramSources, Slot, Sources } from '../example.js';
import type { Player } from '../player.js';

/** How the latest texts fared. */
export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  /** Why the picture does not show them, where no diagnostic says. */
  readonly failure?: string;
}

interface Built extends ProgramSources {
  readonly program: CompiledProgram | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** The GLSL as the user has changed it, and its way into the running example. */
export class Edits {
  /** What the picture is drawn with. */
  running: readonly Built[];
  readonly #originals: ReadonlyMap<string, string>;
  readonly #texts: Map<string, string>;
  readonly #unedited: readonly Built[];
  readonly #slots: readonly Slot[];
  readonly #player: Player;

  constructor({ files, programs }: Sources, slots: readonly Slot[], player: Player) {
    this.#originals = new Map(files.map(({ path, text }) => [path, text]));
    this.#texts = new Map(this.#originals);
    this.#unedited = programs.map((one, index) => ({ ...one, program: slots[index].original, diagnostics: [] }));
    this.running = this.#unedited;
    this.#slots = slots;
    this.#player = player;
  }

  get any(): boolean {
    return [...this.#texts.keys()].some((path) => this.has(path));
  }

  has(path: string): boolean {
    return this.#texts.get(path) !== this.#originals.get(path);
  }

  read(path: string): string {
    return this.#texts.get(path)!;
  }

  write(path: string, text: string): void {
    this.#texts.set(path, text);
  }

  reset(): void {
    for (const [path, text] of this.#originals) this.write(path, text);
  }

  /** Compiles what has changed and runs the example with it. All of its programs change, or none. One call at a time. */
  async apply(): Promise<Outcome> {
    let next: Built[];
    try {
      next = await Promise.all(this.#unedited.map((one) => this.#build(one)));
    } catch (error) {
      return { diagnostics: [], failure: `The compiler could not run: ${messageOf(error)}` };
    }
    // A fault in a file that several programs include is one fault.
    const all = next.flatMap((one) => one.diagnostics);
    const diagnostics = [...new Map(all.map((one) => [[one.file, one.line, one.message].join(), one])).values()];
    if (next.some(({ program }) => !program)) return { diagnostics };

    const last = this.running;
    const same = next.every(({ program }, index) => JSON.stringify(program) === JSON.stringify(last[index].program));
    try {
      if (!same) {
        await this.#player.tryChange(
          () => this.#install(next),
          () => this.#install(last),
        );
      }
      return { diagnostics };
    } catch (error) {
      return { diagnostics, failure: `It compiles, but the example cannot run with it. ${messageOf(error)}` };
    }
  }

  async #build(unedited: Built): Promise<Built> {
    // A program can come to read another file only by an edit to one of its own.
    if (!unedited.dependencies.some((path) => this.has(path))) return unedited;
    const { compile } = await import('./compiler.js');
    const { program, dependencies, diagnostics } = await compile(unedited.inputs, this.#texts);
    return { ...unedited, program, dependencies, diagnostics, output: program ?? unedited.output };
  }

  #install(programs: readonly Built[]): void {
    this.running = programs;
    for (const [index, { program }] of programs.entries()) this.#slots[index].replace(program!);
  }
}
