/** What the [config] comment of a .vert, .frag or .geom file expects. */
export interface CompileTest {
  readonly valid: boolean;
  /** The expectation covers linking too. */
  readonly linked: boolean;
  /** As it follows `#version`. */
  readonly version: string;
  readonly extensions: readonly string[];
}

/** Returns nothing for a shader that is no test. */
export function parseCompileTest(text: string): CompileTest | undefined {
  const config = /\[config\](.*?)\[end config\]/s.exec(text)?.[1] ?? '';
  const value = (key: string): string => new RegExp(`\\b${key}:(.*)`).exec(config)?.[1].trim() ?? '';
  if (!value('expect_result')) return undefined;
  const number = value('glsl_version').replace(/\D/g, '');
  return {
    valid: value('expect_result') === 'pass',
    linked: value('check_link') === 'true',
    version: /^3[012]0$/.test(number) ? `${number} es` : number,
    extensions: value('require_extensions').match(/(?<!!)\bGL_\w+/g) ?? [],
  };
}
