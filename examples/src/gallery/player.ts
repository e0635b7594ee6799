import type { BackendChoice } from './backends.js';
import { byId } from './dom.js';
import { Showing, type Setup } from './showing.js';

/** Keeps one showing on the stage. A new one starts out of sight, and takes its place only once it has drawn. */
export class Player {
  current: Showing | undefined;
  readonly #setup: Setup;
  readonly #listeners: ((showing: Showing) => void)[] = [];
  #choice: BackendChoice;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(setup: Setup, choice: BackendChoice) {
    this.#setup = setup;
    this.#choice = choice;
  }

  /** Calls back whenever a showing takes the stage. */
  onShow(listener: (showing: Showing) => void): void {
    this.#listeners.push(listener);
  }

  show(choice = this.#choice): Promise<void> {
    return this.#enqueue(() => this.#replace(choice));
  }

  /** Makes a change and runs the example again. If that fails, the change is undone and the picture stays. */
  tryChange(change: () => void, undo: () => void): Promise<void> {
    return this.#enqueue(() => {
      change();
      return this.#replace(this.#choice).catch((error: unknown) => {
        undo();
        throw error;
      });
    });
  }

  #enqueue(task: () => Promise<void>): Promise<void> {
    const done = this.#queue.then(task);
    this.#queue = done.catch(() => undefined);
    return done;
  }

  async #replace(choice: BackendChoice): Promise<void> {
    const next = new Showing(this.#setup);
    byId('stage').append(next.element);
    try {
      await next.start(choice);
    } catch (error) {
      next.stop();
      throw error;
    }
    const hadFocus = this.current?.input === document.activeElement;
    this.current?.stop();
    this.current = next;
    this.#choice = choice;
    if (hadFocus) next.input.focus({ preventScroll: true });
    for (const listener of this.#listeners) listener(next);
  }
}
