import { spawn } from 'node:child_process';
import { library } from './library';

const KILL_AFTER_MS = 3000;

/** Values reach the command as `SNAPSET_*` variables, and never as part of its text. */
export type UserCommand = (
  variables: Record<string, string | number | undefined>,
  signal?: AbortSignal,
) => Promise<void>;

/** A shell command of the user's. Its output goes to stderr, so that stdout stays snapset's. */
export function userCommand(flag: string, text: string, timeout: string | undefined): UserCommand {
  const { parseOptions, positiveDurationOption } = library();
  const { commandTimeout } = parseOptions(
    { commandTimeout: positiveDurationOption.default(600_000) },
    { commandTimeout: timeout },
  );
  return (variables, signal) =>
    new Promise((resolve, reject) => {
      if (signal?.aborted) return reject(new Error(`${flag} was stopped`));
      const added = Object.entries(variables).map(([name, value]) => [`SNAPSET_${name}`, String(value ?? '')]);
      const env = { ...process.env, ...Object.fromEntries(added) };
      // In a process group of its own, so that stopping it stops whatever it started.
      const child = spawn(text, { shell: true, detached: true, env, stdio: ['ignore', 2, 2] });
      const signalGroup = (name: NodeJS.Signals): void => {
        try {
          if (child.pid) process.kill(-child.pid, name);
        } catch {
          // It has ended already.
        }
      };
      let stopped: string | undefined;
      const stop = (why: string): void => {
        stopped = why;
        signalGroup('SIGTERM');
        clearTimeout(timer);
        timer = setTimeout(signalGroup, KILL_AFTER_MS, 'SIGKILL');
      };
      let timer = setTimeout(stop, Math.min(commandTimeout, 2 ** 31 - 1), 'ran past --command-timeout');
      const onAbort = (): void => stop('was stopped');
      signal?.addEventListener('abort', onAbort);
      // An exit that does not wait must not leave it running, with no time limit.
      process.on('exit', onAbort);
      const finish = (failure: string | undefined): void => {
        process.off('exit', onAbort);
        clearTimeout(timer);
        signal?.removeEventListener('abort', onAbort);
        if (failure) reject(new Error(`${flag} ${failure}`));
        else resolve();
      };
      child.on('error', (error) => finish(`could not start: ${error.message}`));
      child.on('exit', (code, killer) => finish(stopped ?? (code === 0 ? undefined : `exited with ${code ?? killer}`)));
    });
}
