import ts from 'typescript';

const textOf = (comment) => ts.getTextOfJSDocComment(comment) ?? '';

/** An example may or may not be fenced in its comment. */
const fenced = (code) => (code.startsWith('```') ? code : `\`\`\`ts\n${code}\n\`\`\``);

/** The node that carries the comment and the keywords. */
const statementOf = (declaration) => (ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration);

function signatureOf(declaration, name) {
  const text = statementOf(declaration).getText();
  return text
    .replace(/^(export )?(default )?(declare )?/, name === 'default' ? 'export default ' : '')
    .replace(/^ *(#private|private [^\n]*);\n/gm, '')
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

/** Markdown for one name: its comment, its declarations with their members' comments, and its examples. */
export function describe(name, declarations) {
  const comments = declarations.flatMap((declaration) => statementOf(declaration).jsDoc?.at(-1) ?? []);
  const tags = comments.flatMap((comment) => comment.tags ?? []);
  const isExample = (tag) => tag.tagName.text === 'example';
  const remarks = tags
    .filter((tag) => !isExample(tag))
    .map((tag) => `_${tag.tagName.text}_${tag.name ? ` \`${tag.name.getText()}\`` : ''}: ${textOf(tag.comment)}`);
  return [
    ...comments.map(({ comment }) => textOf(comment).replace(/\{@link ([^}]*?)\s*\}/g, '`$1`')),
    ...remarks,
    fenced(declarations.map((declaration) => signatureOf(declaration, name)).join('\n')),
    ...tags.filter(isExample).map((tag) => `Example:\n\n${fenced(textOf(tag.comment).trim())}`),
  ]
    .filter(Boolean)
    .join('\n\n');
}
