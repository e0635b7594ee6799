import type { CompiledProgram } from '@biprism/device';
import { formatDiagnostic, type Diagnostic } from '@biprism/shader';
import { copy } from '../gallery/copy.js';
import { byId, element, messageOf, say } from '../gallery/dom.js';
import { Editor, typingPause } from '../gallery/source/editor.js';
import { problemItem } from '../gallery/source/problems.js';
import { connectTabs, markSelected } from '../gallery/source/tabs.js';
import { samples } from './samples.js';
import { translate, type Translation } from './translate.js';

/** ISF finds a vertex stage's header by these extensions, and the other dialects do not mind them. */
const names = ['shader.fs', 'shader.vs'];

/** The two stages and their WGSL, and what the compiler says of each edit. */
export class PastePane {
  readonly #editor = new Editor(byId('editor'));
  readonly #tabs = [...names, 'WGSL'].map((title) => element('button', { type: 'button' }, title));
  readonly #show: (program: CompiledProgram) => Promise<void>;
  #texts = ['', ''];
  #tab = 0;
  #translation: Translation = { diagnostics: [], refusals: [] };
  #timer: ReturnType<typeof setTimeout> | undefined;
  #queue = Promise.resolve();

  /** @param show Rejects if the program does not run. */
  constructor(show: (program: CompiledProgram) => Promise<void>) {
    this.#show = show;
    connectTabs(byId('files'), this.#tabs, (tab) => this.#select(tab));
    byId('copy').addEventListener('click', async () => {
      if (byId('copy').ariaDisabled === 'true') return;
      byId('to-copy').textContent = this.#translation.wgsl!;
      say(
        'edit-status',
        (await copy(byId('to-copy'))) ? 'Copied the WGSL.' : 'The WGSL is selected: copy it by the keyboard.',
      );
    });
  }

  load({ fragment, vertex }: { fragment: string; vertex: string }): void {
    this.#change([fragment, vertex], 0);
    this.#select(0);
  }

  #select(tab: number): void {
    markSelected(this.#tabs, (this.#tab = tab));
    const { diagnostics, wgsl, refusals } = this.#translation;
    if (tab === names.length) {
      const reasons = refusals.map((one) => formatDiagnostic(one)).join('\n\n') || 'There is no WGSL yet.';
      return this.#editor.open({ name: 'WGSL', text: wgsl ?? reasons.replace(/^/gm, '// '), language: 'wgsl' });
    }
    const onEdit = (text: string): void => {
      if (text !== this.#texts[tab]) this.#change(this.#texts.with(tab, text), typingPause);
    };
    this.#editor.open({ name: names[tab], text: this.#texts[tab], language: 'glsl', onEdit });
    this.#editor.mark(diagnostics.filter(({ file }) => file === names[tab]));
  }

  #change(texts: string[], delay: number): void {
    this.#texts = texts;
    // A vertex stage that an earlier shader left would else go unnoticed.
    this.#tabs[1].classList.toggle('edited', texts[1].trim() !== '');
    byId('copy').ariaDisabled = 'true';
    say('edit-status', 'Compiling…');
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => (this.#queue = this.#queue.then(() => this.#apply(texts))), delay);
  }

  async #apply(texts: readonly string[]): Promise<void> {
    if (texts !== this.#texts) return;
    const files = new Map(
      names.flatMap((name, index) => (index > 0 && !texts[index].trim() ? [] : [[name, texts[index]]])),
    );
    let translation: Translation = { diagnostics: [], refusals: [] };
    let failure = '';
    try {
      translation = await translate(files);
      if (translation.program) await this.#show(translation.program);
    } catch (error) {
      failure = `${translation.program ? 'It compiles, but does not run here.' : 'The compiler failed.'} ${messageOf(error)}`;
    }
    if (texts === this.#texts) this.#report(translation, failure);
  }

  #report(translation: Translation, failure: string): void {
    const { program, diagnostics, wgsl } = (this.#translation = translation);
    byId('problems').replaceChildren(
      ...diagnostics.map((diagnostic) => this.#problem(diagnostic)),
      ...(failure ? [element('li', { className: 'error' }, failure)] : []),
    );
    for (const [index, name] of names.entries()) {
      const isFaulty = diagnostics.some(({ file, severity }) => file === name && severity === 'error');
      this.#tabs[index].classList.toggle('faulty', isFaulty);
    }
    byId('copy').ariaDisabled = `${!wgsl}`;
    const running = `Running as ${samples[program?.dialect?.name ?? 'plain'].title}.`;
    const remark = wgsl ? '' : ' The tab WGSL says why there is none to copy.';
    say('edit-status', program && !failure ? running + remark : 'Showing the last good picture.');
    this.#select(this.#tab);
  }

  #problem(diagnostic: Diagnostic): HTMLElement {
    const tab = names.indexOf(diagnostic.file);
    const goTo = (): void => {
      this.#select(tab);
      this.#editor.goTo(diagnostic);
    };
    return problemItem(diagnostic, diagnostic.file.split('/').at(-1)!, tab < 0 ? undefined : goTo);
  }
}
