import { describePlace } from '../source/report.js';
import { isBuiltinFunction } from '../tree/builtin-functions.js';
import { baseType, contains, type StructType } from '../tree/data-types.js';
import type { Expression, Signature, Statement, StatementOf, Variable } from '../tree/tree.js';
import { features } from './features.js';
import { functionAvailability } from './names.js';
import type { StatedVersion } from './stated-version.js';
import { everyStatement, holdsArray, isConstant, isIntegral } from './tree-queries.js';

export function checkDeclarations(
  body: readonly Statement[],
  structs: readonly StructType[],
  stated: StatedVersion,
): void {
  const globals = new Set(body);
  const prototypes = new Set<Signature>();
  for (const item of everyStatement(body)) {
    if (item.kind === 'function') checkFunction(item, prototypes, stated);
    else if (item.kind === 'switch' && item.body.at(-1)?.kind === 'case')
      stated.forbid('a label at the end of a switch', item.body.at(-1)!.at, "add 'break;' after it");
    else if (item.kind === 'declaration' && !item.variable.name.startsWith('gl_')) {
      const [initializer] = item.expressions;
      checkInterface(item.variable, stated);
      if (initializer) checkInitializer(item.variable, initializer, globals.has(item), stated);
    }
  }
  checkBlockNames(body, structs, stated);
}

function checkFunction(item: StatementOf<'function'>, prototypes: Set<Signature>, stated: StatedVersion): void {
  const { signature, parameters, at } = item;
  if (item.body.length === 0) {
    if (prototypes.has(signature)) stated.require('a second prototype', features.repeatedPrototype, at);
    prototypes.add(signature);
  }
  if (stated.es && holdsArray(signature.returns)) stated.require('returning an array', features.arrayValues, at);
  for (const { type, qualifiers } of parameters) {
    const direction = qualifiers.words.get('out') ?? qualifiers.words.get('inout');
    if (direction && type.kind === 'array')
      stated.require(`an '${direction.text}' array`, features.arrayOutParameter, direction);
  }
  if (stated.es && stated.version >= 300 && isBuiltinFunction(signature.name)) {
    const availability = functionAvailability(signature.name);
    if (!availability || stated.allows(availability))
      stated.forbid(`declaring the built-in function '${signature.name}' again`, at, 'choose another name');
  }
}

function checkInterface({ storage, type, at }: Variable, stated: StatedVersion): void {
  if (storage !== 'in' && storage !== 'out') return;
  const base = baseType(type);
  if (contains(type, isIntegral)) stated.require(`an integer ${storage}put`, features.integers, at);
  if (stated.stage === 'vertex' && storage === 'in' && type.kind === 'array')
    stated.require('an array as a vertex input', features.arrayAttribute, at);
  if (base.kind !== 'struct' || base.block) return;
  stated.require(`a struct as an ${storage}put`, features.structVarying, at);
  const inArray = type !== base && stated.stage !== 'geometry';
  if (stated.es && (inArray || base.members.some((member) => member.type.kind !== 'numeric')))
    stated.require(`an ${storage}put that nests structs or arrays`, features.nestedVarying, at);
}

const callsBuiltin = ({ kind, operands }: Expression): boolean => kind === 'builtin' || operands.some(callsBuiltin);

function checkInitializer({ storage, at }: Variable, value: Expression, global: boolean, stated: StatedVersion): void {
  if (storage === 'uniform') stated.require("a uniform's initialiser", features.uniformInitializer, at);
  // A constructor is reported as one.
  if (value.type?.kind === 'array' && value.kind !== 'construct')
    stated.require('initialising an array', features.arrayValues, at);
  if (storage === 'const') {
    if (!isConstant(value)) stated.require("a 'const' whose value is not constant", features.variableConstant, at);
    else if (callsBuiltin(value)) stated.require("a function in a 'const'", features.builtinInConstant, at);
  } else if (global && !isConstant(value)) {
    stated.require("a global's initialiser that is not constant", features.variableGlobalInitializer, at);
  }
}

/** A block's name may name nothing else at the top level. */
function checkBlockNames(body: readonly Statement[], structs: readonly StructType[], stated: StatedVersion): void {
  const blocks = new Map<string, StructType>();
  const check = ({ name, at }: Variable | Signature | StructType): void => {
    const block = blocks.get(name);
    if (block)
      stated.forbid(
        `a second use of the block's name '${name}'`,
        at,
        `choose another name than that at ${describePlace(block.at)}`,
      );
  };
  for (const item of body) {
    const base = item.kind === 'declaration' && baseType(item.variable.type);
    if (base && base.kind === 'struct' && base.block) blocks.set(base.name, base);
    if (item.kind === 'declaration') check(item.variable);
    else if (item.kind === 'function') check(item.signature);
  }
  structs.forEach(check);
}
