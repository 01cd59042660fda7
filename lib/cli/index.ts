#!/usr/bin/env node
import { main } from './main.js';
import { watchProcess } from './watch.js';

const streams = [process.stdout, process.stderr];

// A reader such as `head` may close the pipe early. That is not a failure.
for (const stream of streams) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && stream === process.stdout) throw error;
  });
}

const terminal = {
  out: (text: string) => process.stdout.write(`${text}\n`),
  error: (text: string) => process.stderr.write(`${text}\n`),
};
const exitCode = await main(process.argv.slice(2), terminal, watchProcess());

// The user's module may have opened connections that would keep the process alive.
await Promise.all(streams.map((stream) => new Promise((flushed) => stream.write('', flushed))));
process.exit(exitCode);
