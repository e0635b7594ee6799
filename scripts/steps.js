// Runs the steps of `npm test`, some beside others, and times them.
import { spawn } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { environment, root } from './run.js';

const results = [];
const seconds = (since) => (performance.now() - since) / 1000;

/**
 * Runs a shell command, or a program with its arguments, and resolves to whether it passed. One that runs `beside`
 * others yields the cores to them, and keeps its output until the summary.
 */
export async function step(name, command, { beside = false } = {}) {
  const start = performance.now();
  const settings = { cwd: root, env: environment(), stdio: beside ? ['ignore', 'pipe', 'pipe'] : 'inherit' };
  const child = Array.isArray(command)
    ? spawn(command[0], command.slice(1), settings)
    : spawn(command, { ...settings, shell: true });
  let output = '';
  if (beside) {
    if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (output += text));
  }
  const passed = await new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (code) => resolve(code === 0)),
  );
  results.push({ name, passed, output, time: seconds(start) });
  if (beside && !passed) console.error(`The step "${name}" failed. Its output follows the tests'.`);
  return passed;
}

/** Prints the kept output and each step's time, and sets the exit status. */
export function finish() {
  for (const { name, output } of results) if (output.trim()) console.log(`\n${name}:\n${output.trim()}`);
  console.log();
  const rows = [...results, { name: 'whole run', passed: results.every(({ passed }) => passed), time: seconds(0) }];
  for (const { name, passed, time } of rows) {
    console.log(`${name.padEnd(16)}${time.toFixed(0).padStart(5)} s  ${passed ? 'ok' : 'FAILED'}`);
  }
  process.exitCode = rows.at(-1).passed ? 0 : 1;
}
