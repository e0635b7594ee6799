import { parseXml, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { MeshError, quote } from '../../io/mesh-error.js';

export interface NumberRange {
  readonly min: number;
  readonly max: number;
  readonly whole: boolean;
}

/** An XML document whose accessors check what they return, and fail with a line number. */
export class XmlFile {
  readonly root: XmlElement;
  readonly #name: string;
  readonly #text: string;

  constructor(text: string, name: string) {
    this.#name = name;
    // XML allows nothing before its declaration, but editors leave blank lines there.
    this.#text = text.replace(/\r\n?/g, '\n').replace(/^(\s*)<\?xml\s[^>]*>/, (found) => found.replace(/[^\n]/g, ' '));
    try {
      this.root = parseXml(this.#text, { includeOffsets: true, preserveComments: true }).root as XmlElement;
    } catch (error) {
      if (error instanceof RangeError) throw new MeshError(name, { line: 1 }, 'the elements nest too deeply.');
      if (!(error instanceof XmlError)) throw error;
      const reason = error.message.split('\n')[0].replace(/ \(line \d+, column \d+\)$/, '');
      throw new MeshError(name, { line: error.line }, `this is not well-formed XML. ${reason}.`);
    }
  }

  fail(at: XmlElement | number, reason: string): never {
    const offset = typeof at === 'number' ? at : at.start;
    throw new MeshError(this.#name, { line: this.#text.slice(0, offset).split('\n').length }, reason);
  }

  text(element: XmlElement, name: string): string {
    return element.attributes[name]?.trim() ?? this.fail(element, `<${element.name}> needs the attribute "${name}".`);
  }

  choice<T>(element: XmlElement, name: string, choices: Readonly<Record<string, T>>): T {
    const value = this.text(element, name);
    if (Object.hasOwn(choices, value)) return choices[value];
    return this.fail(element, `${name} is ${quote(value)}. Use one of ${Object.keys(choices).join(', ')}.`);
  }

  integer(element: XmlElement, name: string, min: number, max: number): number {
    const text = this.text(element, name);
    const value = Number(text);
    if (/^\+?\d+$/.test(text) && value >= min && value <= max) return value;
    return this.fail(element, `${name} is ${quote(text)}. Give a whole number from ${min} to ${max}.`);
  }

  /** The element's content. `check` returns what is wrong with a value, if anything. */
  numbers(element: XmlElement, range: NumberRange, check?: (value: number) => string | undefined): number[] {
    const values: number[] = [];
    for (const node of element.children) {
      if (node instanceof XmlElement) this.fail(node, `<${element.name}> holds only numbers, not <${node.name}>.`);
      if (!(node instanceof XmlText)) continue;
      for (const { 0: word, index } of node.text.matchAll(/\S+/g)) {
        const value = Number(word);
        const fault = faultOf(word, value, range) ?? check?.(value);
        if (fault) this.fail(node.start + index, fault);
        values.push(value);
      }
    }
    return values;
  }
}

export function childElements(parent: XmlElement): XmlElement[] {
  return parent.children.filter((child) => child instanceof XmlElement);
}

export function localName(element: XmlElement): string {
  return element.name.slice(element.name.indexOf(':') + 1);
}

function faultOf(word: string, value: number, { min, max, whole }: NumberRange): string | undefined {
  if (Number.isNaN(value))
    return `${quote(word)} is not a number. Use decimal points, and white space between numbers.`;
  if (value >= min && value <= max && (!whole || Number.isInteger(value))) return undefined;
  return `${quote(word)} does not fit the type, which holds ${whole ? 'whole ' : ''}numbers from ${min} to ${max}.`;
}
