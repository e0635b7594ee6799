import type { CompiledProgram, Reflection } from '@biprism/device';

/** Such as a scene's `Material`. It announces itself through the program's `Symbol.for('biprism.hot')`. */
interface Holder {
  readonly program: CompiledProgram;
  update(changes: { program: CompiledProgram }): unknown;
}

/** What outlives each version of the module. */
interface HotState {
  holders?: Set<WeakRef<Holder>>;
  hold?: (holder: Holder) => void;
  exporters?: ((next: CompiledProgram) => void)[];
}

/**
 * Runs in the page, from its source text, so it refers to nothing outside itself.
 * Returns what to do with the next version, which is false when the importers have to run again.
 */
function followEdits(
  state: HotState,
  program: CompiledProgram,
  reexport: (next: CompiledProgram) => void,
): (next: CompiledProgram) => boolean {
  const holders = (state.holders ??= new Set());
  (state.exporters ??= []).push(reexport);
  const key = Symbol.for('biprism.hot');
  const hold = (state.hold ??= (holder) => void holders.add(new WeakRef(holder)));
  Object.defineProperty(program, key, { value: hold });

  const uniformsOf = ({ blocks, samplers }: Reflection): string[] => [
    ...blocks.flatMap(({ members }) =>
      members.map((one) => [one.name, one.scalar, one.columns, one.rows, one.arrayLength].join()),
    ),
    ...samplers.map(({ name, type, sample }) => [name, type, sample].join()),
  ];
  const needsOf = ({ attributes, samplers }: Reflection): string[] => [
    ...attributes.map(({ name, scalar, columns }) => [name, scalar, columns].join()),
    ...samplers.map(({ name }) => name),
  ];

  return (next) => {
    // The running code may set any old uniform, and supplies no new input or texture.
    const [before, after] = [program.reflection, next.reflection];
    const fits =
      uniformsOf(before).every((uniform) => uniformsOf(after).includes(uniform)) &&
      needsOf(after).every((need) => needsOf(before).includes(need));
    const current = new Set([...holders].flatMap((reference) => reference.deref() ?? []));
    const users = [...current].filter((holder) => Reflect.get(holder.program, key) === hold);
    if (!fits || users.length === 0) return false;
    holders.clear();
    for (const holder of users) holder.update({ program: next });
    for (const exporter of state.exporters!) exporter(next);
    return true;
  };
}

/** A program's module for the dev server, which hands each edit to whatever draws with the program. */
export function hotModule(module: string): string {
  return `${module.replace(/^export default /m, 'let program = ')}
export { program as default };
if (import.meta.hot) {
  const swap = (${followEdits})(import.meta.hot.data, program, (next) => (program = next));
  import.meta.hot.accept((next) => next && !swap(next.default) && import.meta.hot.invalidate());
}
`;
}
