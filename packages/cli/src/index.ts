#!/usr/bin/env node
import { run } from './program';
import { keepHeapTight, optimizeOnlyHotCode } from './v8-flags';

// `snapset ls | head` closes the pipe on purpose.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.stderr.write(`snapset: Cannot write the output: ${error.message}\n`);
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});
// A log that nobody reads is no reason to stop.
process.stderr.on('error', () => {});

keepHeapTight();
optimizeOnlyHotCode();
void run(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
