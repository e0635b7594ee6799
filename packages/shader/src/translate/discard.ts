const declarations = { wgsl: 'var<private> bp_discarded: bool;\n', glsl: 'bool bp_discarded = false;\n' };

/**
 * A discarded fragment may run on, for its neighbours' derivatives: always in WGSL, and with some WebGL2 drivers.
 * A loop that counts on `discard` to end it would then never stop.
 */
export function stopLoopsAfterDiscard(code: string, target: 'wgsl' | 'glsl'): string {
  const [discard, loop] = [/^( *)discard;$/gm, /^( *)(loop|while\(true\)) \{$/gm];
  if (code.search(discard) < 0 || code.search(loop) < 0) return code;
  return code
    .replace(discard, '$1bp_discarded = true;\n$&')
    .replace(loop, '$&\n$1    if (bp_discarded) { break; }')
    .replace(target === 'wgsl' ? /^/ : /^precision highp int;\n/m, `$&${declarations[target]}`);
}
