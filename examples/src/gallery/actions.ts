// The panel's buttons and file inputs. Each picture on the page adds a handler of its own.
import { element, messageOf, say } from './dom.js';

type Handler<Argument> = (argument: Argument) => void | Promise<void>;

class Action<Argument> {
  readonly button: HTMLButtonElement;
  readonly #handlers = new Set<Handler<Argument>>();
  #queue = Promise.resolve(true);
  #waiting = 0;

  constructor(label: string) {
    this.button = element('button', { type: 'button', name: label }, label);
  }

  get busy(): boolean {
    return this.#waiting > 0;
  }

  add(handler: Handler<Argument>, signal: AbortSignal): void {
    if (signal.aborted) return;
    this.#handlers.add(handler);
    signal.addEventListener('abort', () => this.#handlers.delete(handler));
  }

  /** Calls the handlers in turn, as one may be measuring time. Tells whether all went well. */
  protected run(argument: Argument): Promise<boolean> {
    this.#count(1);
    return (this.#queue = this.#queue.then(() => this.#call(argument)).finally(() => this.#count(-1)));
  }

  async #call(argument: Argument): Promise<boolean> {
    say('panel-problem', '');
    for (const handler of this.#handlers) {
      try {
        await handler(argument);
      } catch (error) {
        // Work that was cut short by a switch of backend is no fault.
        if (this.#handlers.has(handler)) say('panel-problem', messageOf(error));
        return false;
      }
    }
    return true;
  }

  #count(change: number): void {
    this.#waiting += change;
    this.button.ariaBusy = this.busy ? 'true' : null;
  }
}

export class ButtonRow extends Action<void> {
  readonly row = element('div', { className: 'action' }, this.button);

  constructor(label: string) {
    super(label);
    this.button.addEventListener('click', () => this.busy || this.run());
  }
}

export class FilesRow extends Action<File[]> {
  readonly row: HTMLElement;
  /** The last files that were taken, to hand to a picture that starts later. */
  taken: File[] | undefined;

  constructor(label: string) {
    super(label);
    const field = element('input', { type: 'file', multiple: true, hidden: true });
    this.row = element('div', { className: 'action' }, this.button, field, 'or drop files on the page');
    this.button.addEventListener('click', () => field.click());
    field.addEventListener('change', () => {
      void this.#take([...field.files!]);
      field.value = '';
    });

    const mark = (on: boolean): void => void document.body.classList.toggle('dropping', on);
    const listen = (type: 'dragover' | 'drop', handle: (transfer: DataTransfer) => void): void =>
      // Capturing, so that the editor does not paste a file that lands on it.
      addEventListener(
        type,
        (event) => {
          const { dataTransfer } = event;
          if (!dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          event.stopPropagation();
          mark(type === 'dragover');
          handle(dataTransfer);
        },
        true,
      );
    listen('dragover', (transfer) => (transfer.dropEffect = 'copy'));
    listen('drop', (transfer) => void this.#take([...transfer.files]));
    addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || mark(false));
  }

  async #take(files: File[]): Promise<void> {
    if (files.length > 0 && (await this.run(files))) this.taken = files;
  }
}
