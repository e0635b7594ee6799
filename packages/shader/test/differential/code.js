// A program is a tree of text. A node knows the variables that it reads and writes, and how it may be made simpler.

/** Joins text and nodes: code`if (${test}) ${body}`. */
export function code(texts, ...inserts) {
  const parts = texts.flatMap((text, index) => [text, inserts[index] ?? []].flat(2)).filter((part) => part !== '');
  const gather = (key) => new Set(parts.flatMap((part) => [...(part[key] ?? [])]));
  return { parts, reads: gather('reads'), writes: gather('writes') };
}

export const list = (nodes, separator = ', ') => nodes.flatMap((node, index) => (index ? [separator, node] : [node]));

export const writing = (node, variables) => ({ ...node, writes: new Set([...node.writes, ...variables]) });

/** GLSL's operators, from the loosest binding to the tightest. */
const order = ', = ?: || ^^ && | ^ & ==_!= <_>_<=_>= <<_>> +_- *_/_% prefix postfix'.split(' ');
export const levelOf = (operator) => order.findIndex((group) => group.split('_').includes(operator));

/** Gets brackets only if it binds more loosely than the operator, so that the compiler's precedence is tested. */
export const operand = (node, operator, tighter = 0) => ({ ...code`${node}`, floor: levelOf(operator) + tighter });

/** A node, or what the shrinker has put in its place. */
export const current = (node) => (node.replacement ? current(node.replacement) : node);

export const childrenOf = (node) => node.parts.filter((part) => part.parts).map(current);

/** Every node in use. A global declaration is in use while some node `needs` it, and comes before that node. */
export function survey(root) {
  const [nodes, declarations] = [new Set(), []];
  function visit(node, isDeclaration) {
    if (nodes.has(node)) return;
    nodes.add(node);
    if (node.needs) visit(node.needs, true);
    for (const child of childrenOf(node)) visit(child, false);
    if (isDeclaration) declarations.push(node);
  }
  visit(root, true);
  return { nodes: [...nodes], declarations };
}

function textOf(part) {
  if (!part.parts) return String(part);
  const { parts, floor } = current(part);
  const text = parts.map(textOf).join('');
  return floor !== undefined && current(parts[0]).level < floor ? `(${text})` : text;
}

export function print(root) {
  const lines = survey(root).declarations.flatMap((node) => textOf(node).split('\n'));
  let depth = 0;
  const indented = lines.filter(Boolean).map((line) => {
    if (line.startsWith('}')) depth--;
    return '  '.repeat(line.endsWith('{') ? depth++ : depth) + line;
  });
  return ['#version 300 es', 'precision highp float;', 'precision highp int;', ...indented, ''].join('\n');
}
