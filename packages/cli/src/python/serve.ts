import { readControlLines } from '../control-lines';
import type { Session } from '../session';
import { toJson } from '../text';
import { Call } from './call';
import { inEnvironment, separateEnvironments } from './environment';
import { messageSchema } from './protocol';

/** Once Python has gone, this is time enough for a commit that has been sent to be seen through. */
const LONGEST_STOP_MS = 60_000;

type Run = (words: string[], session: Session, call: Call) => Promise<number>;

/** Runs the calls that arrive on stdin, side by side, until that closes or a signal comes. */
export function servePython(run: Run): void {
  separateEnvironments();
  const calls = new Map<number, Call>();
  let isEnding = false;
  const exitIfDone = (): void => {
    if (isEnding && calls.size === 0) process.exit(0);
  };
  const forEachCall = (action: (call: Call) => void): void => {
    for (const call of calls.values()) inEnvironment(call.environment, () => action(call));
  };
  const end = (action: (call: Call) => void): void => {
    isEnding = true;
    setTimeout(() => process.exit(1), LONGEST_STOP_MS);
    forEachCall(action);
    exitIfDone();
  };
  const onPythonGone = (): void => end((call) => call.abandon());
  process.stdout.on('error', onPythonGone);
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => end((call) => call.stop()));
  // A consumer polls at this signal. With none, it would end the process.
  process.on('SIGHUP', () => {});

  const warn = (warning: object): void => void process.stderr.write(`snapset: ${toJson(warning)}\n`);
  readControlLines(process.stdin, messageSchema, warn, {
    onEnd: onPythonGone,
    onMessage({ call: id, body }) {
      const known = calls.get(id);
      if (known) return inEnvironment(known.environment, () => known.receive(body));
      if (body.type !== 'start' || isEnding) return;
      const call = new Call(body, (header, payload) => writeFrame({ call: id, ...header }, payload));
      calls.set(id, call);
      void inEnvironment(call.environment, async () => {
        await call.finish(await run(body.words, call.session, call));
        calls.delete(id);
        exitIfDone();
      });
    },
  });
}

/** It starts on a new line, since something that NODE_OPTIONS loaded may have printed half of one. */
function writeFrame(header: object, payload?: Buffer): void {
  process.stdout.write(`\n${JSON.stringify({ ...header, size: payload?.length ?? 0 })}\n`);
  if (payload?.length) process.stdout.write(payload);
}
