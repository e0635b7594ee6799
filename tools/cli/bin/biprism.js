#!/usr/bin/env node
// npm links a bin only if it exists at install time, which dist/ does not.
import { run } from '../dist/run.js';

// A reader that has seen enough, such as `head`, closes the pipe.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

process.exitCode = await run(process.argv.slice(2));
