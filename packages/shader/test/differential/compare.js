// `tools` are the painters' `plain` and `translated`, and `compile`, which works like the `compileGlsl` command.
import { shrink } from './shrink.js';

const hashes = (pixels) => pixels.filter((_, index) => index % 4 === 0).map((hash) => hash.toString(16));

/** An error's first words, without the numbers and names that change while a program shrinks. */
const gist = (message) =>
  message
    .split('\n')[0]
    .replace(/'[^']*'|"[^"]*"|\d+/g, '_')
    .slice(0, 80);

const refusal = (where, message) => ({ where, kind: `refused: ${gist(message)}`, message });

/** How the source's translations differ from the source itself: a list of `{ where, kind, message }`. */
export async function compare(tools, source, backends = ['webgl2', 'webgpu']) {
  const expected = await tools.plain(source);
  if (expected.error) return [refusal('plain WebGL2', expected.error)];
  let program;
  try {
    program = await tools.compile({ 'random.frag': source }, { defines: { TRANSLATED: 1 } });
  } catch (error) {
    return [refusal('compiler', error.message)];
  }
  const failures = [];
  for (const where of backends) {
    const { pixels, error } = await tools.translated(where, program, expected.uniforms);
    if (error) failures.push(refusal(where, error));
    else if (pixels.join() !== expected.pixels.join()) {
      const message = `expected ${hashes(expected.pixels).join(' ')}\nbut drew ${hashes(pixels).join(' ')}`;
      failures.push({ where, kind: 'wrong result', message });
    }
  }
  return failures;
}

/** The smallest source found that fails in the same way. */
export function shrinkFailure(tools, tree, { where, kind }, seconds) {
  const backends = ['webgl2', 'webgpu'].filter((backend) => backend === where);
  const stillFails = async (source) =>
    (await compare(tools, source, backends)).some((failure) => failure.where === where && failure.kind === kind);
  return shrink(tree, stillFails, seconds);
}

export const describe = (failures) =>
  failures.map(({ where, kind, message }) => `${where}: ${kind}\n${message.trim()}`).join('\n');
