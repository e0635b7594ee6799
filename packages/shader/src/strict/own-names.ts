import { baseType, type Type } from '../tree/data-types.js';
import type { Shader } from '../tree/tree.js';
import { everyStatement } from './tree-queries.js';

/** What the user declares, in any scope. A later version's word is free for that in an earlier one. */
export interface OwnNames {
  readonly all: ReadonlySet<string>;
  readonly arrays: ReadonlySet<string>;
}

export function ownNamesOf({ body, structs }: Shader): OwnNames {
  const [all, arrays] = [new Set<string>(), new Set<string>()];
  const seen = new Set<Type>();
  function add({ name, type }: { readonly name: string; readonly type?: Type }): void {
    // A push constant is named after its block too.
    for (const part of name.split('.')) {
      all.add(part);
      if (type?.kind === 'array') arrays.add(part);
    }
    const base = type && baseType(type);
    if (base?.kind !== 'struct' || seen.has(base)) return;
    seen.add(base);
    [base, ...base.members].forEach(add);
  }
  for (const item of everyStatement(body)) {
    if (item.kind === 'declaration') add(item.variable);
    else if (item.kind === 'function') [item.signature, ...item.parameters].forEach(add);
  }
  for (const type of structs.keys()) add({ name: '', type });
  return { all, arrays };
}
