const temporary = /^\s*\w+ (_e\d+)=(.*);$/;
const load = /^(\(\*\w+\)|[a-zA-Z_]\w*)(\.\w+|\[\w+\])*$/;

/**
 * The translator names every value that it loads, and those numbered names compress badly. This puts a load where it
 * is used, provided that nothing can be written in between. It takes minified WGSL or GLSL.
 */
export function inlineLoads(code) {
  const statements = code.split(/(?<=[;{}])/);
  const functions = [...code.matchAll(/\w+ (\w+)\([^;{}]*\{/g)].map(([, name]) => name);
  const call = new RegExp(`\\b(${functions.join('|')})\\(`);
  const mayWrite = (statement) => statement !== '' && (!temporary.test(statement) || call.test(statement));

  for (let at = 0; at < statements.length; at++) {
    const [, name, value] = temporary.exec(statements[at]) ?? [];
    if (!name || !load.test(value)) continue;
    const use = new RegExp(`\\b${name}\\b`, 'g');
    const uses = [];
    // The next function may declare the same name.
    for (let next = at + 1; next < statements.length && temporary.exec(statements[next])?.[1] !== name; next++) {
      if (statements[next].match(use)) uses.push(next);
    }
    const firstWrite = statements.findIndex((statement, index) => index > at && mayWrite(statement));
    if (uses.some((index) => index > firstWrite)) continue;
    for (const index of uses) statements[index] = statements[index].replace(use, value);
    statements[at] = '';
  }
  return statements.join('').replace(/(vec[34](?:<f32>)?\()([\w.]+)\.x,\2\.y,\2\.z\b/g, '$1$2.xyz');
}
