import { numeric } from '../tree/data-types.js';
import type { Shader } from '../tree/tree.js';

const uvName = /^(v|vs|vert|f|fs|frag|in|out|o|pass|var|screen)?(uvs?|st|tex(ture)?(co(ord(inate)?)?s?|uv))0?$/;

/** The vertex stage of a program that has none: one triangle over the whole target. */
export function fullScreenSource(fragment: Shader): string {
  const inputs = fragment.globals.filter(
    ({ name, type, storage }) =>
      storage === 'in' && type === numeric('float', 2) && uvName.test(name.replaceAll('_', '').toLowerCase()),
  );
  const mode = (words: ReadonlyMap<string, unknown>): string =>
    ['flat', 'noperspective'].find((word) => words.has(word)) ?? '';
  return `#version 330
${inputs.map(({ name, qualifiers }) => `${mode(qualifiers.words)} out vec2 ${name};`).join('\n')}
void main() {
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  ${inputs.map(({ name }) => `${name} = corner;`).join('\n')}
  gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
}`;
}
