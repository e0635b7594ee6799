import { evaluateInteger } from '../evaluate/evaluate.js';
import { baseType, holdsSamplers, type Type } from '../tree/data-types.js';
import type { Expression, ExpressionOf, Statement } from '../tree/tree.js';
import { rootOf, visitExpressions } from '../tree/walk.js';
import { features } from './features.js';
import { functionAvailability } from './names.js';
import type { StatedVersion } from './stated-version.js';
import { holdsArray, isConstant } from './tree-queries.js';

const isMatrix = (type: Type | undefined): boolean => type?.kind === 'numeric' && type.columns > 1;

export function checkExpressions(body: readonly Statement[], stated: StatedVersion): void {
  // The value of a built-in constant is not the user's text.
  const written = body.filter((item) => item.kind !== 'declaration' || !item.variable.name.startsWith('gl_'));
  for (const item of written) visitExpressions(item, (expression) => checkExpression(expression, stated));
}

function checkExpression(expression: Expression, stated: StatedVersion): void {
  const { at, type, operands } = expression;
  const first = operands[0]?.type;
  switch (expression.kind) {
    case 'binary':
      if (/^[=!]?=$/.test(expression.operator) && (stated.es ? holdsArray(first) : first?.kind === 'array'))
        stated.require(`'${expression.operator}' on an array`, features.arrayValues, at);
      return;
    case 'conditional':
      if (type?.kind === 'array') stated.require("'?:' on an array", features.arrayValues, at);
      return;
    case 'construct':
      if (type?.kind === 'array') stated.require("an array's constructor", features.arrayValues, at);
      if (isMatrix(type) && isMatrix(first))
        stated.require('a matrix made from a matrix', features.matrixFromMatrix, at);
      return;
    case 'swizzle':
      if (first?.kind === 'numeric' && first.rows === 1)
        stated.require("a scalar's swizzle", features.scalarSwizzle, at);
      return;
    case 'index':
      return checkIndex(operands[0], operands[1], stated);
    case 'builtin':
      return checkBuiltin(expression, stated);
  }
}

function checkIndex(array: Expression, index: Expression, stated: StatedVersion): void {
  const root = rootOf(array);
  if (array.type?.kind !== 'array' || root.kind !== 'variable') return;
  const { name, storage } = root.variable;
  if (name === 'gl_FragData' && evaluateInteger(index) !== 0)
    stated.require('a second colour output', features.drawBuffers, index.at);
  // The versions before these set no such rule, or leave it to loops-and-indices.ts.
  if (stated.version < 130 || isConstant(index)) return;
  const base = baseType(array.type);
  if (holdsSamplers(base)) stated.require('a variable index into samplers', features.opaqueIndex, index.at);
  else if (storage === 'uniform' && base.kind === 'struct' && base.block)
    stated.require('a variable index into uniform blocks', features.opaqueIndex, index.at);
  else if (storage === 'out' && stated.stage === 'fragment')
    stated.require('a variable index into colour outputs', features.outputIndex, index.at);
}

function checkBuiltin({ name, at, type, operands }: ExpressionOf<'builtin'>, stated: StatedVersion): void {
  const availability = functionAvailability(name);
  if (availability && !stated.allows(availability)) return stated.require(`'${name}'`, availability, at);
  const [first, , third] = operands.map((operand) => operand.type);
  if (name === 'mix' && third?.kind === 'numeric' && third.scalar === 'bool') {
    stated.require("'mix' with a boolean", features.selectingMix, at);
    // Desktop GLSL can convert integers to floats here.
    if (type?.kind === 'numeric' && (stated.es ? type.scalar !== 'float' : type.scalar === 'bool'))
      stated.require(`'mix' of ${type.scalar}s`, features.integerMix, at);
  } else if (/^(texture|shadow)([123]D|Cube)(Proj)?Lod$/.test(name) && stated.stage === 'fragment') {
    const instead = stated.es ? `call '${name}EXT', with GL_EXT_shader_texture_lod` : undefined;
    stated.require(`'${name}' in a fragment stage`, { ...features.fragmentLod, instead }, at);
  } else if (name === 'textureGather' && first?.kind === 'sampler' && operands.length > 2) {
    stated.require("'textureGather' with a third argument", features.laterGather, at);
  }
}
