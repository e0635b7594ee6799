// A `#` after a blank starts a comment, except in the names that exporters make: "Material #25", "Paint #FF8800".

export function withoutComment(name: string): string {
  return name.replace(/(^|\s+)#(?!\s?\d+\b\s*(#|$)|\d|[\da-f]{6}\b).*/is, '');
}

/** A file's name may hold anything, so there a comment starts only after an extension. */
export function pathWithoutComment(text: string): string {
  const extension = text.search(/\.[a-z]\w*(["\s#]|$)/i);
  if (extension < 0) return withoutComment(text);
  return text.slice(0, extension) + text.slice(extension).replace(/(\s+|(?<=^\.\w+"?))#.*/s, '');
}
