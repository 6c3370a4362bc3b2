import { type ChildProcess, spawn } from 'node:child_process';
import fs from 'node:fs';
import { parseOptions, positiveDurationOption } from '@snapset/core';
import { COMMAND_TIMEOUT } from '@snapset/core/options';
import type { HookEnvironment } from './hook-environment';
import { HookOutput } from './hook-output';
import type { Streams } from './streams';
import type { HookVariables } from './variables';

const KILL_AFTER_MS = 3000;

/** Values reach the command as `SNAPSET_*` variables, and never as part of its text. */
export type UserCommand = (variables: HookVariables, signal?: AbortSignal) => Promise<void>;

/** A shell command of the user's. Its output goes to stderr, so that stdout stays snapset's. */
export function userCommand(
  session: { streams: Streams; hookEnvironment?: Pick<HookEnvironment, 'with'> },
  flag: string,
  text: string,
  timeout: string | undefined,
): UserCommand {
  const { commandTimeout } = parseOptions(
    { commandTimeout: positiveDurationOption.prefault(COMMAND_TIMEOUT.commandTimeout.default) },
    { commandTimeout: timeout },
  );
  return async (variables, signal) => {
    const env = session.hookEnvironment?.with(variables);
    const output = await HookOutput.open(session.streams.stderr);
    const target = output?.writeEnd ?? process.stderr.fd;
    let child: ChildProcess;
    try {
      if (signal?.aborted) throw new Error(`${flag} was stopped`);
      // In a process group of its own, so that stopping it stops whatever it started.
      child = spawn(text, { shell: true, detached: true, env, stdio: ['ignore', target, target] });
    } finally {
      if (output) fs.closeSync(output.writeEnd);
    }
    const failure = await supervise(child, commandTimeout, signal);
    const lastLine = output?.finish();
    if (failure) throw new Error(`${flag} ${failure}${lastLine === undefined ? '' : `: ${lastLine}`}`);
  };
}

/** Resolves once the command has exited, with the way in which it failed, if it did. */
function supervise(child: ChildProcess, timeoutMs: number, signal?: AbortSignal): Promise<string | undefined> {
  return new Promise((resolve) => {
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
    let timer = setTimeout(stop, Math.min(timeoutMs, 2 ** 31 - 1), 'ran past --command-timeout');
    const onAbort = (): void => stop('was stopped');
    signal?.addEventListener('abort', onAbort);
    // An exit that does not wait must not leave it running, with no time limit.
    process.on('exit', onAbort);
    const finish = (failure: string | undefined): void => {
      process.off('exit', onAbort);
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
      resolve(failure);
    };
    child.on('error', (error) => finish(`could not start: ${error.message}`));
    child.on('exit', (code, killer) => finish(stopped ?? (code === 0 ? undefined : `exited with ${code ?? killer}`)));
  });
}
