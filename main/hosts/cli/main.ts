#!/usr/bin/env node
import { runProgram } from './program';

// A reader that has seen enough, such as `head`, closes the pipe. That is not a failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    if (stream === process.stdout) {
      process.stderr.write(`meshwright: cannot write the output: ${error.message}\n`);
    }
    process.exit(2);
  });
}

// Never `process.exit` here: it would cut off output that is still on its way through a pipe.
void runProgram(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
