import { marked } from 'marked';

const linesIn = (text) => text.split('\n').length - 1;

/**
 * The fenced blocks of a Markdown page. Each has its `language`, the file `name` that may follow that, the `line` of
 * its first line of code, and what a `<!-- declare … -->` comment just before it gives.
 */
export function blocksOf(page, markdown) {
  const text = markdown.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const blocks = [];
  let position = 0;
  let given = '';
  marked.walkTokens(marked.lexer(text), (token) => {
    if (token.type === 'space') return;
    if (token.type === 'code' && token.codeBlockStyle !== 'indented') {
      const fence = token.raw.split('\n')[0].trim();
      position = text.indexOf(`${fence}\n`, position) + fence.length + 1;
      const [language, name] = (token.lang ?? '').split(/\s+/);
      blocks.push({
        page,
        language: language.toLowerCase(),
        name,
        code: token.text,
        given,
        line: linesIn(text.slice(0, position)) + 1,
      });
      position += token.raw.trim().length - fence.length - 1;
    }
    given = (token.type === 'html' && /^<!--\s*(declare [^]*?)-->/.exec(token.raw.trim())?.[1]) || '';
  });
  return blocks;
}

/**
 * What is wrong with a block, given its `errors` by line within it. A line that ends in `// error: …` must have one,
 * and no other line may.
 */
export function judge({ page, line, code }, errors) {
  const marked = code.split('\n').flatMap((text, index) => (/\/\/ error\b/.test(text) ? index : []));
  const unexpected = errors.filter(({ index }) => !marked.includes(index));
  const missing = marked.filter((index) => !errors.some((error) => error.index === index));
  return [...unexpected, ...missing.map((index) => ({ index, message: 'marked as an error, but has none' }))].map(
    ({ index, message }) => `${page}:${line + index}: ${message}`,
  );
}
