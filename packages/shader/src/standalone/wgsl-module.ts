// All stages as one WGSL module.
import type { Module } from '../analyze/reachable.js';
import { Names } from '../print/names.js';
import { flatten } from '../print/text.js';
import type { Linked } from '../link/link.js';
import { declaration } from '../tree/build.js';
import type { StatementOf, Variable } from '../tree/tree.js';
import { replaceVariables } from '../tree/walk.js';
import { WgslPrinter } from '../wgsl/print.js';
import { directivesFor } from '../wgsl/wgsl.js';
import type { Bindings, Resource } from './bindings.js';

export const isResource = ({ storage }: Variable): boolean => storage === 'uniform' || storage === 'buffer';

export function printAsOne(modules: readonly Module[], bindings: Bindings, { storage }: Linked): string {
  const globals = modules.flatMap((module) => module.globals);
  // Each binding is declared once, by the user's name. The stages of a storage block each have their own types.
  const declared = new Map<Resource, Variable>();
  const aliases = new Map<Variable, Variable>();
  for (const { variable } of globals.filter(({ variable }) => variable.type.kind === 'sampler')) {
    const resource = bindings.resourceOf(variable);
    if (!declared.has(resource)) declared.set(resource, { ...variable, name: resource.name });
    aliases.set(variable, declared.get(resource)!);
  }
  const once = [...new Map(globals.map((item) => [item.variable, item])).values()];
  const resources = [
    ...once.map(({ variable }) => variable).filter((one) => !aliases.has(one)),
    ...declared.values(),
  ].filter(isResource);
  const functions = modules.flatMap((module) => module.functions);
  const whole: Module = {
    structs: [...new Set(modules.flatMap((module) => module.structs))],
    globals: [...resources.map((one) => declaration(one)), ...once.filter(({ variable }) => !isResource(variable))],
    functions: replaceVariables(functions, aliases) as StatementOf<'function'>[],
  };

  // What a page may look for has the first choice of names.
  const names = new Names();
  for (const { signature } of functions) if (signature.attributes) names.global(signature);
  for (const variable of resources.toReversed()) names.global(variable);
  const printer = new WgslPrinter(names, storage, (variable) => bindings.placeOf(bindings.resourceOf(variable)));
  return flatten([directivesFor(whole), printer.module(whole)]).code;
}
