// Just enough of paths to work in a browser. Both kinds of slash separate.

export function isAbsolute(path: string): boolean {
  return /^([a-z]:)?[\\/]/i.test(path);
}

/** Everything up to and including the last slash. */
export function directoryOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export function baseName(path: string): string {
  return path.slice(directoryOf(path).length);
}

export function joinPath(directory: string, path: string): string {
  const whole = isAbsolute(path) || !directory ? path : `${directory}/${path}`;
  const root = /^(\\\\|([a-z]:)?[\\/])?/i.exec(whole)![0];
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.' && !(part === '..' && root)) parts.push(part);
  }
  return root + parts.join(root.includes('\\') ? '\\' : '/');
}
