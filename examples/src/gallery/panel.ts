import type { Ui } from '../shared/ui.js';
import { ButtonRow, FilesRow } from './actions.js';
import { stopwatch } from './clock.js';
import { byId, element, messageOf, say } from './dom.js';
import { choice, slider, toggle } from './settings.js';

/** One run of an example, as the panel sees it. */
export interface Guest {
  /** Tells its readouts from those of the picture beside it. */
  readonly name: string;
  /** Only one of two pictures side by side may save a file. */
  readonly saves: boolean;
  readonly input: HTMLElement;
  readonly signal: AbortSignal;
}

class ReadoutRow {
  readonly row: HTMLElement;
  readonly #output: HTMLOutputElement;
  readonly #texts = new Map<Guest, string>();

  constructor(label: string) {
    // Not announced, as it may change with every frame.
    this.#output = element('output', { name: label, ariaLive: 'off' });
    this.row = element('label', { className: 'readout' }, element('span', {}, label), this.#output);
  }

  set(guest: Guest, text: string): void {
    if (guest.signal.aborted || this.#texts.get(guest) === text) return;
    if (!this.#texts.has(guest)) {
      guest.signal.addEventListener('abort', () => {
        this.#texts.delete(guest);
        this.#show();
      });
    }
    this.#texts.set(guest, text);
    this.#show();
  }

  #show(): void {
    // While one showing replaces another, only the newer counts.
    const all = [...this.#texts];
    const texts = all.filter(([{ input }]) => input === all.at(-1)![0].input);
    const distinct = [...new Set(texts.map(([, text]) => text))];
    const named = (): string[] => texts.map(([{ name }, text]) => `${name}: ${text}`);
    this.#output.value = (distinct.length > 1 ? named() : distinct).join('\n');
    // For good, so that the rows do not jump about as a number changes.
    if (this.#output.value.length > 28) this.row.classList.add('long');
  }
}

function legendRow(keys: string, action: string): { row: HTMLElement } {
  // "W A S D" is four keys, and "Drag or scroll" is words.
  const names = keys.split(/\s+/).every((name) => !/^[a-z]{2,}/.test(name)) ? keys.split(/\s+/) : [keys];
  const term = element('dt', {}, ...names.flatMap((name) => [element('kbd', {}, name), ' ']));
  return { row: element('div', {}, term, element('dd', {}, action)) };
}

function download(name: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes.slice()]));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The controls under the picture. They outlive each run of the example, so a switch or an edit keeps their values. */
export class Panel {
  readonly #rows = new Map<string, { row: HTMLElement }>();

  /** `catchUp` hands the run the files that an earlier one took. */
  admit(guest: Guest): { ui: Ui; catchUp(): Promise<void> } {
    const { input, signal } = guest;
    const missed: (() => void | Promise<void>)[] = [];
    const ui: Ui = {
      input,
      signal,
      lap: stopwatch(),
      slider: (label, range) => this.#row('controls', `slider ${label}`, () => slider(label, range)),
      toggle: (label, value) => this.#row('controls', `toggle ${label}`, () => toggle(label, value)),
      choice: (label, choices) => this.#row('controls', `choice ${label}`, () => choice(label, choices)),
      button: (label, onPress) =>
        this.#row('controls', `button ${label}`, () => new ButtonRow(label)).add(onPress, signal),
      readout: (label, text) => this.#row('readouts', label, () => new ReadoutRow(label)).set(guest, text),
      legend: (actions) => {
        for (const [keys, action] of Object.entries(actions)) this.#row('legend', keys, () => legendRow(keys, action));
      },
      files: (label, onFiles) => {
        const row = this.#row('controls', `files ${label}`, () => new FilesRow(label));
        row.add(onFiles, signal);
        missed.push(() => row.taken && onFiles(row.taken));
      },
      download: (name, bytes) => void (guest.saves && download(name, bytes)),
    };
    const catchUp = async (): Promise<void> => {
      try {
        for (const hand of missed) await hand();
      } catch (error) {
        say('panel-problem', messageOf(error));
      }
    };
    return { ui, catchUp };
  }

  #row<Row extends { row: HTMLElement }>(section: string, name: string, create: () => Row): Row {
    const key = `${section} ${name}`;
    if (!this.#rows.has(key)) {
      const created = create();
      this.#rows.set(key, created);
      byId(section).append(created.row);
    }
    return this.#rows.get(key) as Row;
  }
}
