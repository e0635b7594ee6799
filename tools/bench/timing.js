export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const rounded = (value) => Number(value.toPrecision(3));

/**
 * Runs the contenders in turn, round after round, so that a busy machine slows them all alike.
 * Gives each one's median milliseconds, that of its first run, and its last result.
 */
export async function race(contenders, rounds = 11) {
  const runs = Object.entries(contenders).map(([name, run]) => ({ name, run, times: [], result: undefined }));
  for (let round = 0; round < rounds; round++) {
    for (const entry of runs) {
      entry.result = undefined;
      const start = performance.now();
      entry.result = await entry.run();
      entry.times.push(performance.now() - start);
    }
  }
  return runs.map(({ name, times, result }) => ({ name, ms: median(times), firstMs: times[0], result }));
}
