/// <reference types="@biprism/rollup-plugin/client" />

// Made by plugin/course.js.
declare module 'virtual:course' {
  const examples: readonly import('./gallery/example.js').Example[];
  export default examples;
}

declare module 'virtual:glsl-library' {
  const textsByPath: Readonly<Record<string, string>>;
  export default textsByPath;
}

declare module '*?raw' {
  const text: string;
  export default text;
}
