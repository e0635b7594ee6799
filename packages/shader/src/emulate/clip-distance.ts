// Neither API guarantees clip distances. They travel as varyings, and the fragment stage discards what lies outside.
import { quote } from '../parse/quote.js';
import { binary, definition, element, literal, use } from '../tree/build.js';
import { range, scalarCount } from '../tree/data-types.js';
import { noQualifiers, type Shader, type Variable } from '../tree/tree.js';

const name = 'gl_ClipDistance';

export function withClipping(writer: Shader, fragment: Shader): Shader {
  const output = [...writer.used.keys()].find((one) => one.name === name && one.storage === 'out' && one.written);
  if (!output) return fragment;
  const { at } = fragment.main;
  const own = fragment.globals.find((variable) => variable.name === name);
  const input: Variable = own ?? { ...output, storage: 'in', qualifiers: noQualifiers };
  const count = scalarCount(output.type);
  if (input.type.kind === 'array') input.type.length = Math.max(input.type.length, count);
  const outside = range(count)
    .map((index) => binary('<', element(use(input), index), literal(at, 'float', 0)))
    .reduce((some, next) => binary('||', some, next));
  // Last, so that the user's code has its derivatives.
  const clip = definition(at, 'clip', quote(at).statements`${fragment.main}(); if (${outside}) discard;`);
  return {
    ...fragment,
    main: clip.signature,
    body: [...fragment.body, clip],
    globals: own ? fragment.globals : [...fragment.globals, input],
    used: new Map([...fragment.used, [input, at]]),
  };
}
