// The one child of a Python process. Only the wheel has it, so both sides of its protocol are always of one release.
import { library } from '../library';
import { run } from '../program';
import { keepHeapTight } from '../v8-flags';
import { addOpenCommand } from './open-command';

// Each consumer listens for signals, and each of the user's commands for the exit.
process.setMaxListeners(0);
process.stderr.on('error', () => {});
keepHeapTight();
library().servePython((words, session, call) =>
  run(words, session, (program) => addOpenCommand(program, session, call)),
);
