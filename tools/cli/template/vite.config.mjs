import biprism from '@biprism/rollup-plugin';

// The declarations type each shader's import, so that a misspelt uniform is a compile error.
export default { base: './', plugins: [biprism({ declarations: true })] };
