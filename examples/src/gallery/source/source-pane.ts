import type { Diagnostic } from '@biprism/shader';
import { byId, element } from '../dom.js';
import type { Slot, SourceFile, Sources } from '../example.js';
import type { Player } from '../player.js';
import { Editor, typingPause, type EditorDocument } from './editor.js';
import { Edits, type Outcome } from './edits.js';
import { problemItem } from './problems.js';
import { connectTabs, markSelected } from './tabs.js';

const forms = [
  { title: 'GLSL', target: undefined },
  { title: 'WGSL', target: 'wgsl' },
  { title: 'GLSL ES', target: 'glsl' },
] as const;

const isGlsl = ({ path }: SourceFile): boolean => !path.endsWith('.ts');
const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
const tab = (title: string): HTMLElement => element('button', { type: 'button' }, title);

/** An example's files, the code that is made from its GLSL, and what the compiler says of each edit. */
export class SourcePane {
  readonly #files: readonly SourceFile[];
  readonly #edits: Edits;
  readonly #editor = new Editor(byId('editor'));
  readonly #fileTabs: readonly HTMLElement[];
  readonly #formTabs = forms.map(({ title }) => tab(title));
  #file = 0;
  #form = 0;
  #outcome: Outcome = { diagnostics: [] };
  /** Counts edits. The outcome is stale until `#applied` has caught up. */
  #version = 0;
  #applied = 0;
  #applying = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(sources: Sources, slots: readonly Slot[], player: Player) {
    this.#files = sources.files;
    this.#edits = new Edits(sources, slots, player);
    this.#fileTabs = this.#files.map(({ path, own }) =>
      Object.assign(tab(this.#nameOf(path)), {
        title: path.replace('node_modules/', ''),
        className: own ? '' : 'shared',
      }),
    );
    connectTabs(byId('files'), this.#fileTabs, (file) => this.#select(file, this.#form));
    connectTabs(byId('forms'), this.#formTabs, (form) => this.#select(this.#file, form));
    byId('reset').addEventListener('click', () => {
      if (!this.#edits.any) return;
      this.#edits.reset();
      this.#changed(0);
      this.#editor.open(this.#document());
    });
    this.#select(0, 0);
  }

  #nameOf(path: string): string {
    const shared = this.#files.some((file) => file.path !== path && file.own && baseName(file.path) === baseName(path));
    return shared ? path.replace('node_modules/', '') : baseName(path);
  }

  #select(file: number, form: number): void {
    [this.#file, this.#form] = [file, isGlsl(this.#files[file]) ? form : 0];
    markSelected(this.#fileTabs, this.#file);
    markSelected(this.#formTabs, this.#form);
    byId('forms').hidden = !isGlsl(this.#files[file]);
    this.#showDocument();
  }

  #document(): EditorDocument {
    const file = this.#files[this.#file];
    const { title, target } = forms[this.#form];
    const name = this.#nameOf(file.path);
    if (!isGlsl(file)) return { name, text: file.text, language: 'typescript' };
    if (!target) {
      const onEdit = (text: string): void => {
        if (text === this.#edits.read(file.path)) return;
        this.#edits.write(file.path, text);
        this.#changed(typingPause);
      };
      return { name, text: this.#edits.read(file.path), language: 'glsl', onEdit };
    }
    const programs = this.#edits.running.filter(({ dependencies }) => dependencies.includes(file.path));
    const stages = programs.flatMap(({ output }) =>
      Object.entries(output[target]).map(([stage, code]) => `// ${output.name}: ${stage} stage\n${code.trim()}\n`),
    );
    const text = stages.join('\n') || `// No ${title} is made from ${name}.\n`;
    return { name: `${title} made from ${name}`, text, language: target };
  }

  #showDocument(): void {
    const document = this.#document();
    const { path } = this.#files[this.#file];
    this.#editor.open(document);
    if (document.onEdit) this.#editor.mark(this.#outcome.diagnostics.filter(({ file }) => file === path));
    this.#showStatus();
  }

  #changed(delay: number): void {
    this.#version++;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#apply().catch(reportError), delay);
    this.#showStatus();
  }

  async #apply(): Promise<void> {
    if (this.#applying) return;
    this.#applying = true;
    while (this.#applied < this.#version) {
      const version = this.#version;
      this.#outcome = await this.#edits.apply();
      this.#applied = version;
    }
    this.#applying = false;
    const { diagnostics, failure } = this.#outcome;
    byId('problems').replaceChildren(
      ...diagnostics.map((diagnostic) => this.#problem(diagnostic)),
      ...(failure ? [element('li', { className: 'error' }, failure)] : []),
    );
    this.#showDocument();
  }

  #problem(diagnostic: Diagnostic): HTMLElement {
    const index = this.#files.findIndex(({ path }) => path === diagnostic.file);
    const goTo = (): void => {
      this.#select(index, 0);
      this.#editor.goTo(diagnostic);
    };
    return problemItem(diagnostic, this.#nameOf(diagnostic.file), index < 0 ? undefined : goTo);
  }

  #showStatus(): void {
    const { diagnostics, failure } = this.#outcome;
    const faulty = diagnostics.filter(({ severity }) => severity === 'error').map(({ file }) => file);
    for (const [index, { path }] of this.#files.entries()) {
      this.#fileTabs[index].classList.toggle('edited', this.#edits.has(path));
      this.#fileTabs[index].classList.toggle('faulty', faulty.includes(path));
    }
    // Not disabled, which would drop the keyboard's focus.
    byId('reset').ariaDisabled = `${!this.#edits.any}`;
    byId('reset').hidden = !this.#files.some(isGlsl);
    const status = this.#statusText(faulty.length > 0 || failure !== undefined);
    if (byId('edit-status').textContent !== status) byId('edit-status').textContent = status;
  }

  #statusText(failed: boolean): string {
    if (this.#applied < this.#version) return 'Compiling…';
    if (failed) return 'Showing the last good picture.';
    if (this.#edits.any) return 'Running your edit.';
    if (this.#form > 0) return `What ${this.#form === 1 ? 'WebGPU' : 'WebGL2'} is given.`;
    if (isGlsl(this.#files[this.#file])) return 'Type, and the picture follows.';
    return this.#files.some(isGlsl) ? 'Open a GLSL file to edit it.' : 'This example uses ready-made shaders.';
  }
}
