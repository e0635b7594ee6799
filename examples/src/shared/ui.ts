/** A control's present value. Read it in each frame. */
export interface Setting<Value> {
  readonly value: Value;
}

/**
 * The panel beside an example's picture. Controls go by their labels, so two pictures side by side share them, and
 * `&set.<label>=<value>` in the address presets one.
 */
export interface Ui {
  slider(label: string, range: { min: number; max: number; value: number; step?: number }): Setting<number>;
  toggle(label: string, value: boolean): Setting<boolean>;
  /** Starts at the first choice. */
  choice<const Choice extends string>(label: string, choices: readonly Choice[]): Setting<Choice>;
  button(label: string, onPress: () => void | Promise<void>): void;
  /** Shows a line of text, or replaces the one with that label. */
  readout(label: string, text: string): void;
  /** Lists what the keys and the pointer do: `{ 'W A S D': 'Move the target' }`. */
  legend(actions: Readonly<Record<string, string>>): void;
  /** Takes files that are dropped on the page or chosen with a button. What it throws is shown. */
  files(label: string, onFiles: (files: File[]) => void | Promise<void>): void;
  download(name: string, bytes: Uint8Array): void;
  /** Where the picture's keys and pointer arrive. Give it to the scene's controls. */
  readonly input: HTMLElement;
  /** The real seconds since the last call, up to a quarter. They pass while the clock is stopped too. */
  lap(): number;
  /** Aborts when the example stops, to remove its listeners. */
  readonly signal: AbortSignal;
}
