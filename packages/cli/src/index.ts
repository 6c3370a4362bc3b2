#!/usr/bin/env node
import { constants } from 'node:os';
import { run } from './program';
import { Session } from './session';
import { keepHeapTight, optimizeOnlyHotCode } from './v8-flags';

// `snapset ls | head` closes the pipe on purpose.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.stderr.write(`snapset: Cannot write the output: ${error.message}\n`);
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});
// A log that nobody reads is no reason to stop.
process.stderr.on('error', () => {});

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const session = new Session(process);

/** The first signal stops cleanly. The second does not wait, which the protocol allows at any moment. */
function onSignal(name: NodeJS.Signals): void {
  session.interruptCode = 128 + constants.signals[name];
  if (session.signal.aborted) process.exit(session.interruptCode);
  session.stop();
}

for (const name of STOP_SIGNALS) process.on(name, onSignal);
keepHeapTight();
optimizeOnlyHotCode();
void run(process.argv.slice(2), session).then((code) => {
  for (const name of STOP_SIGNALS) process.off(name, onSignal);
  process.exitCode = code;
});
