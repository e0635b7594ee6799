import { childrenOf, code, current, print, survey } from './code.js';

const nearest = (node, fits) => childrenOf(node).flatMap((child) => (fits(child) ? [child] : nearest(child, fits)));

/** The guards that keep a program well defined belong to the node above, so none of these removes one. */
function simplerThan(node) {
  if (node.optional) return [code``, ...nearest(node, (inner) => inner.isBlock)];
  if (!node.plain) return [];
  return [
    node.plain,
    ...nearest(node, ({ type, max, unit }) => type === node.type && max <= node.max && unit >= node.unit),
  ];
}

/** Without its declaration, a name could come to mean an outer variable, such as a loop's counter. */
function losesDeclaration(root) {
  const { nodes } = survey(root);
  const declared = new Set(nodes.map((node) => node.declares));
  return nodes.some((node) => node.local && !declared.has(node.local));
}

/** Simplifies a program in place for as long as `stillFails(source)` and the time allow, and gives its source. */
export async function shrink(root, stillFails, seconds) {
  const deadline = Date.now() + 1000 * seconds;
  let best = print(root);

  async function simplify(node) {
    for (const simpler of simplerThan(node)) {
      node.replacement = simpler;
      const source = print(root);
      if (source.length < best.length && !losesDeclaration(root) && (await stillFails(source))) return (best = source);
      node.replacement = undefined;
    }
  }

  /** Outer before inner, and last before first, so that uses go before their declarations. */
  async function sweep(node, chosen) {
    if (Date.now() > deadline) return;
    if (chosen(node)) await simplify(node);
    for (const child of childrenOf(current(node)).reverse()) await sweep(child, chosen);
  }

  for (let before; before !== best;) {
    before = best;
    for (const chosen of [(node) => node.optional, (node) => node.plain])
      for (const declaration of survey(root).declarations.reverse()) await sweep(declaration, chosen);
  }
  return best;
}
