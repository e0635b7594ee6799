// Neither API guarantees clip distances. They travel as varyings, and the fragment stage discards what lies outside.
import { declaration } from '../tree/build.js';
import { range, scalarCount } from '../tree/data-types.js';
import { noQualifiers, type Shader, type Variable } from '../tree/tree.js';
import { newMain } from './combine.js';

const name = 'gl_ClipDistance';

export function withClipping(writer: Shader, fragment: Shader): Shader {
  const output = [...writer.used.keys()].find((one) => one.name === name && one.storage === 'out' && one.written);
  if (!output) return fragment;
  const { at } = fragment.main;
  const own = fragment.globals.find((variable) => variable.name === name);
  const input: Variable = own ?? { ...output, storage: 'in', qualifiers: noQualifiers };
  const count = scalarCount(output.type);
  if (input.type.kind === 'array') input.type.length = Math.max(input.type.length, count);
  // Last, so that the user's code has its derivatives.
  const { main, definition } = newMain('bp_clip', at, [
    `${fragment.main.glsl}();`,
    `if (${range(count)
      .map((index) => `${input.glsl}[${index}] < 0.0`)
      .join(' || ')}) discard;`,
  ]);
  return {
    ...fragment,
    main,
    body: [...(own ? [] : [declaration(input)]), ...fragment.body, definition],
    globals: own ? fragment.globals : [...fragment.globals, input],
    used: new Map([...fragment.used, [input, at]]),
  };
}
