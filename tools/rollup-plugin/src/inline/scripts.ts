// This folder compiles the GLSL that a module gives to three.js's GlslMaterial. Babel is loaded only for a module that has some.

/** Installed from git, the package is `biprism/three`. */
export const isThreePackage = (name: string): boolean => /^@?biprism\/three$/.test(name);

const isComponent = (path: string): boolean => /\.(vue|svelte)$/i.test(path);

export const mayHoldInlineShaders = (path: string, code: string): boolean =>
  (/\.[cm]?[jt]sx?$/i.test(path) || isComponent(path)) && /['"]@?biprism\/three['"]/.test(code);

/** A stretch of JavaScript, or of a language like it. */
export interface Script {
  readonly start: number;
  readonly text: string;
  /** As a file's extension, such as `tsx`. */
  readonly language: string;
}

/** The whole of a module, or the `<script>` blocks of a component. */
export function scriptsOf(path: string, code: string): Script[] {
  if (!isComponent(path)) return [{ start: 0, text: code, language: path.split('.').at(-1)!.toLowerCase() }];
  const blocks = code.matchAll(
    /<!--[^]*?-->|(<script(?=[\s>])(?:[^>"']|"[^"]*"|'[^']*')*(?<!\/)>)([^]*?)<\/script\s*>/g,
  );
  return [...blocks].flatMap(({ 1: tag, 2: text, index }) =>
    tag ? { start: index + tag.length, text, language: /\slang=["']?(\w+)/.exec(tag)?.[1] ?? 'js' } : [],
  );
}
