// Runs the suites in suites/. Each file there exports by default a function that resolves to rows of plain values.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';

const known = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.js$/, ''));

function usage(problem) {
  console.error(
    `error: ${problem}\nUsage: npm run bench -- [${known.join('|')}]… [--json] [--case text]… [--file path]… [--only engine]… [--frames count]`,
  );
  process.exit(2);
}

function parse() {
  const several = { type: 'string', multiple: true };
  const options = {
    json: { type: 'boolean' },
    case: several,
    file: several,
    only: several,
    frames: { type: 'string' },
  };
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
const engines = ['biprism', 'three', 'playcanvas', 'babylon'];
for (const name of values.only ?? [])
  if (!engines.includes(name)) usage(`--only takes ${engines.join(', ')}, not "${name}".`);
const frames = values.frames === undefined ? undefined : Number(values.frames);
if (frames !== undefined && !(Number.isInteger(frames) && frames > 0))
  usage(`--frames takes a count, not "${values.frames}".`);
console.error(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);

const rows = [];
for (const name of positionals.length > 0 ? positionals : known) {
  const { default: suite } = await import(`./suites/${name}.js`).catch((error) => {
    if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
    return usage(`${error.message}\nRun "npm run build" first.`);
  });
  const wants = (title) => {
    const wanted = values.case?.some((text) => title.includes(text)) ?? true;
    if (wanted) console.error(`${name}: ${title}`);
    return wanted;
  };
  rows.push(...(await suite({ wants, files: values.file ?? [], only: values.only, frames })));
}
if (rows.length === 0) usage(`no case has "${values.case?.join('" or "')}" in its name.`);
if (values.json) console.log(JSON.stringify(rows, undefined, 2));
else print(rows);
