import { join } from 'node:path';
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layersRule } from './scripts/layers-rule.js';

// Imports point one way. Each package lists the others that it may use.
const arrows = {
  math: {},
  device: {},
  // These two share small helpers with the device, which imports nothing. The mesh's build copies them in.
  mesh: { values: ['device/backend'] },
  shader: { values: ['device/backend'], types: ['device'] },
  // Code that a backend shared with the page would become further chunks to download.
  webgl2: { types: ['device', 'device/backend'] },
  webgpu: { types: ['device', 'device/backend'] },
  // The backends arrive by dynamic import, so that a page downloads only one.
  scene: { values: ['device', 'math', 'mesh'], dynamic: ['webgl2', 'webgpu'] },
  // The compiler is for one opt-in entry.
  three: { values: ['device/backend'], types: ['device', 'shader'], dynamic: ['shader'] },
};

// Within a package too. Each lists the folders of its src, lowest first, and a folder imports only those before it.
const folders = {
  shader: {
    layers: [
      ...[
        'contract',
        'source',
        'tokens',
        'preprocess',
        'inputs',
        'tree',
        'evaluate',
        'analyze',
        'parse',
        'strict',
        'hosts',
      ],
      ...[
        'link',
        'lower',
        'emulate',
        'print',
        'simplify',
        'glsl',
        'wgsl',
        'translate',
        'standalone',
        'build',
        'platform',
        'output',
      ],
    ],
  },
  device: { layers: ['support', 'state', 'program', 'contract', 'resources', 'uniforms', 'commands'] },
  scene: {
    layers: ['resources', 'graph', 'visibility', 'gpu', 'render'],
    // These use only what is public, which proves that users can write their own.
    features: [
      'materials',
      'picking',
      'textures',
      'techniques',
      'lighting',
      'loading',
      'animation',
      'impostors',
      'profiler',
      'controls',
      'player',
      'post',
    ],
    entries: ['index.js', 'extension.js'],
  },
};

const otherThan = (names) => `^@biprism\\u002F(?!(${names.join('|').replaceAll('/', '\\u002F')})(\\u002F|$))`;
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
          ...types.map((other) => ({ regex: `^@biprism/${other}$`, allowTypeImports: true, message })),
        ],
      },
    ],
    'no-restricted-syntax': [
      'error',
      { selector: `ImportExpression[source.value=/${otherThan([...values, ...dynamic])}/]`, message },
    ],
  },
}));

const ordering = Object.entries(folders).map(([name, order]) => ({
  files: [`packages/${name}/src/**`],
  plugins: { biprism: { rules: { layers: layersRule } } },
  rules: { 'biprism/layers': ['error', { root: join(import.meta.dirname, 'packages', name, 'src'), ...order }] },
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
  ...ordering,
);
