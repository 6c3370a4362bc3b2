import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { afterTest } from './cleanup';
import { writeTree } from './trees';

export const CLI = resolve('dist/cli.cjs');

/** Starts a program, which is killed after the test if it is still running. */
export function launch(command, args, { env = {}, ...options } = {}) {
  const child = spawn(command, args, { ...options, env: { ...process.env, ...env } });
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      seen[name] += text;
    });
  }
  const ended = new Promise((done, fail) =>
    child.on('error', fail).on('close', (code, signal) => done({ code: code ?? signal, ...seen })),
  );
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  afterTest(() => stop('SIGKILL').catch(() => {}));
  const events = (type) =>
    seen.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .filter((event) => event.type === type);
  return { child, seen, ended, stop, events };
}

export const startCli = (args, options = {}) => launch(process.execPath, [CLI, ...args], options);
export const cli = (args, options = {}) => startCli(args, options).ended;

/** A value for PATH that has a command named `snapset`, as after an install. */
export function pathWithSnapset() {
  const bin = writeTree({ snapset: { executable: `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n` } });
  return `${bin}:${process.env.PATH}`;
}

/** Runs a command that must succeed, and returns its JSON. */
export async function json(...args) {
  const { code, stdout, stderr } = await cli([...args, '--json']);
  if (code !== 0) throw new Error(`snapset ${args.join(' ')} exited with ${code}: ${stderr}`);
  return JSON.parse(stdout);
}

/** Waits for a condition. The bound is only there so that a failure has a message. */
export async function until(condition) {
  for (const deadline = Date.now() + 110_000; Date.now() < deadline; await delay(10)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Never came true: ${condition}`);
}
