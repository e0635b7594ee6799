// Imports the entries that it is given, and fails if that leaves a trace. Prints the names that each exports.
import assert from 'node:assert/strict';

const shared = [globalThis, Object.prototype, Array.prototype, String.prototype, Math, Symbol, process.env];
const traces = () => ({
  names: shared.map((object) => Object.getOwnPropertyNames(object)),
  listeners: process.eventNames().map((event) => [event, process.listenerCount(event)]),
  timers: process.getActiveResourcesInfo().filter((kind) => /Timeout|Immediate|Process|TCP|Port/.test(kind)),
  exitCode: process.exitCode,
});

const before = traces();
const exported = {};
for (const entry of process.argv.slice(2)) {
  exported[entry] = Object.keys(await import(entry));
  assert.deepEqual(traces(), before, `Importing ${entry} has a side effect.`);
}
console.log(JSON.stringify(exported));
