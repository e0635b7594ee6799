const letters = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
// Variables, parameters and functions. Names that start with bp_ are the device's.
const declaration = /\b(?:float|int|bool|vec\d|mat\dx\d) (?!bp_)(\w+)/g;

/** A function that gives the variables and functions of a program's stages short names, the same in each stage. */
export function nameShortener({ wgsl, glsl }) {
  const code = [...Object.values(wgsl), ...Object.values(glsl)].join('\n');
  // Members of blocks and structs stay, as the backends splice in code that reads them.
  const members = (code.match(/(struct|uniform) \w+\{[^}]*/g) ?? []).join();
  const kept = new Set(members.match(/\w+/g));
  const declared = Array.from(Object.values(glsl).join('\n').matchAll(declaration), ([, name]) => name);
  const taken = new Set(code.match(/(?<![.\w])\w+/g));
  const free = ['', 'z', 'Z'].flatMap((prefix) => [...letters].map((letter) => prefix + letter));
  const unused = free.filter((name) => !taken.has(name));
  const names = [...new Set(declared)].filter((name) => !kept.has(name));
  const short = new Map(names.map((name, index) => [name, unused[index]]));
  return (stage) => stage.replace(/(?<![.\w])\w+/g, (name) => short.get(name) ?? name);
}
