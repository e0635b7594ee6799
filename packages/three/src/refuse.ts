interface Named {
  readonly name: string;
  readonly program: { readonly name: string } | null;
}

export const subjectOf = ({ name, program }: Named): string =>
  `GlslMaterial${name || program ? ` "${name || program!.name}"` : ''}`;

export function refuse(material: Named, problem: string): never {
  throw new Error(`${subjectOf(material)}: ${problem}`);
}
