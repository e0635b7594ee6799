import type { CompiledProgram, ValueShape } from '@biprism/device';
import { numeric, typeName } from '../syntax/data-types.js';

/**
 * The `.d.ts` of the module that `programModule` writes. Its comment lists the program's interface for editors.
 *
 * @example
 * await writeFile('lit.d.ts', programDeclaration(program));
 */
export function programDeclaration({ reflection }: CompiledProgram): string {
  const describe = ({
    name,
    scalar,
    rows,
    columns,
    arrayLength,
  }: ValueShape & { name: string; arrayLength?: number }): string =>
    `\`${typeName(numeric(scalar, rows, columns))} ${name}${arrayLength ? `[${arrayLength}]` : ''}\``;
  const groups: [string, string[]][] = [
    ['Attributes', reflection.attributes.map(describe)],
    ...reflection.blocks.map(({ name, members }): [string, string[]] => [
      name ? `Block \`${name}\`` : 'Uniforms',
      members.map(describe),
    ]),
    ['Samplers', reflection.samplers.map(({ name }) => `\`${name}\``)],
  ];
  const lines = groups.flatMap(([title, items]) => (items.length > 0 ? ` * - ${title}: ${items.join(', ')}\n` : []));
  return `import type { CompiledProgram } from '@biprism/device';

/**
 * A compiled shader program.
${lines.join('')} */
declare const program: CompiledProgram;
export default program;
`;
}
