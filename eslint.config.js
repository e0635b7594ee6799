import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Imports point one way. Each package lists the others that it may use.
const arrows = {
  math: {},
  mesh: {},
  device: {},
  shader: { types: ['device'] },
  webgl2: { values: ['device'] },
  webgpu: { values: ['device'] },
  // The backends arrive by dynamic import, so that a page downloads only one.
  scene: { values: ['device', 'math', 'mesh'], dynamic: ['webgl2', 'webgpu'] },
};

const otherThan = (names) => `^@biprism\\u002F(?!(${names.join('|')})(\\u002F|$))`;
const message = 'This import goes against the arrows in docs/architecture.md.';

const layering = Object.entries(arrows).map(([name, { values = [], types = [], dynamic = [] }]) => ({
  files: [`packages/${name}/src/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: otherThan([...values, ...types]), message },
          { regex: '^(\\.\\./)+(tools|examples|[^/]+/(src|dist))/', message },
          ...types.map((other) => ({ regex: `^@biprism/${other}`, allowTypeImports: true, message })),
        ],
      },
    ],
    'no-restricted-syntax': [
      'error',
      { selector: `ImportExpression[source.value=/${otherThan([...values, ...dynamic])}/]`, message },
    ],
  },
}));

export default typescript.config(
  { ignores: ['**/dist/', '**/.cache/', '**/.turbo/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      eqeqeq: 'error',
    },
  },
  // Only an import() type can give an ambient module a type by a relative path.
  { files: ['**/*.d.ts'], rules: { '@typescript-eslint/consistent-type-imports': 'off' } },
  ...layering,
);
