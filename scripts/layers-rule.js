// An ESLint rule that keeps the folders of a package's src in a declared order, so that no import circle joins them.
import { dirname, relative, resolve, sep } from 'node:path';

const names = { type: 'array', items: { type: 'string' }, uniqueItems: true };

/** The folder of `root` that holds a path, or '' for a file of the root itself. Nothing, outside it. */
function placeOf(root, path) {
  const [first, ...rest] = relative(root, path).split(sep);
  return first === '..' ? undefined : { folder: rest.length > 0 ? first : '', name: first };
}

/** @type {import('eslint').Rule.RuleModule} */
export const layersRule = {
  meta: {
    type: 'problem',
    schema: [
      {
        type: 'object',
        properties: {
          root: { type: 'string' },
          // Lowest first. A folder may import those before it.
          layers: names,
          // Above the layers, and in order too. They reach the layers only through `entries`.
          features: names,
          entries: names,
        },
        required: ['root', 'layers'],
        additionalProperties: false,
      },
    ],
    messages: {
      undeclared: "The folder '{{folder}}' has no layer. Give it one in eslint.config.js.",
      upward: "'{{from}}' lies below '{{to}}', so it cannot import it. The order is in eslint.config.js.",
      root: "'{{from}}' cannot import the root file '{{to}}', which may import any folder.",
      private: "The feature '{{from}}' can import '{{to}}' only through {{entries}}.",
    },
  },

  create(context) {
    const [{ root, layers, features = [], entries = [] }] = context.options;
    const order = [...layers, ...features];
    const from = placeOf(root, context.filename)?.folder;
    if (!from) return {};
    if (!order.includes(from)) {
      const start = { line: 1, column: 0 };
      return { Program: () => context.report({ loc: start, messageId: 'undeclared', data: { folder: from } }) };
    }
    const isFeature = features.includes(from);

    function faultOf({ folder, name }) {
      if (!folder) return isFeature && entries.includes(name) ? undefined : 'root';
      if (!order.includes(folder)) return 'undeclared';
      if (order.indexOf(folder) > order.indexOf(from)) return 'upward';
      return isFeature && layers.includes(folder) ? 'private' : undefined;
    }

    function check({ source: node }) {
      // Of a template, the text before the first `${}` says which folder it reaches.
      const path = node?.type === 'TemplateLiteral' ? node.quasis[0].value.cooked : node?.value;
      if (typeof path !== 'string' || !path.startsWith('.')) return;
      const file = path.endsWith('/') ? `${path}*` : path;
      const to = placeOf(root, resolve(dirname(context.filename), file));
      const messageId = to && faultOf(to);
      if (!messageId) return;
      context.report({ node, messageId, data: { from, to: to.name, folder: to.name, entries: entries.join(' or ') } });
    }

    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType': check,
    };
  },
};
