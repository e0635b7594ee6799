export { GlslMaterial, type GlslMaterialParameters } from './glsl-material.js';

/**
 * Marks GLSL that is written inline. The bundler plugin compiles the `vertexShader` and `fragmentShader` of any object
 * whose stages are so marked, and gives it a `program` in their place. It can do so only without substitutions.
 *
 * @example
 * const material = new GlslMaterial({
 *   vertexShader: glsl`void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }`,
 *   fragmentShader: glsl`void main() { gl_FragColor = vec4(1.0, 0.5, 0.0, 1.0); }`,
 * });
 */
export const glsl = (text: TemplateStringsArray, ...values: readonly unknown[]): string =>
  String.raw({ raw: text }, ...values);
