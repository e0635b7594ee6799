import type { Diagnostic } from '@biprism/shader';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension, type StateEffect, type Text } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { highlighting, languages } from './languages.js';

export interface EditorDocument {
  /** Names it to a screen reader. A document that is opened again under its name keeps its history and place. */
  readonly name: string;
  readonly text: string;
  readonly language: keyof typeof languages;
  /** Without it, the document is read-only. */
  readonly onEdit?: (text: string) => void;
}

/** Milliseconds after the last key until the compiler runs. */
export const typingPause = 350;

function rangeOf(text: Text, { line, column, length }: Diagnostic): { from: number; to: number } {
  const { from, to } = text.line(Math.max(1, Math.min(line, text.lines)));
  return { from: Math.min(from + column - 1, to), to: Math.min(from + column - 1 + length, to) };
}

/** The rest of a wrapped line starts to the right of its first word, so that the code keeps its shape. */
const hangingIndent = EditorView.decorations.compute(['doc'], ({ doc }) =>
  Decoration.set(
    Array.from({ length: doc.lines }, (_, index) => {
      const { from, text } = doc.line(index + 1);
      return Decoration.line({ attributes: { style: `--hang: ${text.search(/[^ ]|$/) + 4}ch` } }).range(from);
    }),
  ),
);

function extensions({ name, language, onEdit }: EditorDocument): Extension {
  const viewing = [
    languages[language],
    highlighting,
    lineNumbers(),
    EditorView.lineWrapping,
    hangingIndent,
    bracketMatching(),
    // Tab is left alone, so that a keyboard can leave the editor.
    keymap.of([...defaultKeymap, ...historyKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': name }),
  ];
  // No on-screen keyboard for what cannot be changed.
  if (!onEdit) return [viewing, EditorState.readOnly.of(true), EditorView.contentAttributes.of({ inputmode: 'none' })];
  const listener = EditorView.updateListener.of(({ docChanged, state }) => docChanged && onEdit(state.doc.toString()));
  return [viewing, history(), indentOnInput(), lintGutter(), listener];
}

/** CodeMirror, showing one of several documents at a time. */
export class Editor {
  readonly #view: EditorView;
  readonly #closed = new Map<string, { state: EditorState; scroll: StateEffect<unknown> }>();
  #name = '';

  constructor(parent: HTMLElement) {
    this.#view = new EditorView({ parent });
  }

  open(document: EditorDocument): void {
    const view = this.#view;
    if (document.name !== this.#name) {
      this.#closed.set(this.#name, { state: view.state, scroll: view.scrollSnapshot() });
      this.#name = document.name;
      const known = this.#closed.get(document.name);
      view.setState(known?.state ?? EditorState.create({ doc: document.text, extensions: extensions(document) }));
      if (known) view.dispatch({ effects: known.scroll });
      else view.scrollDOM.scrollTo(0, 0);
    }
    // As a change, so that a reset can be undone.
    const { doc } = view.state;
    if (doc.toString() !== document.text)
      view.dispatch({ changes: { from: 0, to: doc.length, insert: document.text } });
  }

  mark(diagnostics: readonly Diagnostic[]): void {
    const { state } = this.#view;
    const marks = diagnostics.map((one) => ({
      ...rangeOf(state.doc, one),
      severity: one.severity,
      message: [one.message, ...one.notes].join('\n'),
    }));
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  goTo(diagnostic: Diagnostic): void {
    const { from } = rangeOf(this.#view.state.doc, diagnostic);
    this.#view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
    this.#view.focus();
  }
}
