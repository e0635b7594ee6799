// Runs the suites in suites/. Each file there exports by default a function that resolves to rows of plain values.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';

const known = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.js$/, ''));

function usage(problem) {
  console.error(
    `error: ${problem}\nUsage: npm run bench -- [${known.join('|')}]… [--json] [--case text] [--file path]…`,
  );
  process.exit(2);
}

function parse() {
  const options = { json: { type: 'boolean' }, case: { type: 'string' }, file: { type: 'string', multiple: true } };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return usage(error.message);
  }
}

/** Rows with the same columns share a table. */
function print(rows) {
  const tables = new Map();
  for (const row of rows) {
    const columns = Object.keys(row).join();
    tables.set(columns, [...(tables.get(columns) ?? []), row]);
  }
  for (const table of tables.values()) console.table(table);
}

const { values, positionals } = parse();
for (const name of positionals) if (!known.includes(name)) usage(`there is no suite "${name}".`);
console.error(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);

const rows = [];
for (const name of positionals.length > 0 ? positionals : known) {
  const { default: suite } = await import(`./suites/${name}.js`).catch((error) => {
    if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
    return usage(`${error.message}\nRun "npm run build" first.`);
  });
  const wants = (title) => {
    const wanted = title.includes(values.case ?? '');
    if (wanted) console.error(`${name}: ${title}`);
    return wanted;
  };
  rows.push(...(await suite({ wants, files: values.file ?? [] })));
}
if (rows.length === 0) usage(`no case has "${values.case}" in its name.`);
if (values.json) console.log(JSON.stringify(rows, undefined, 2));
else print(rows);
