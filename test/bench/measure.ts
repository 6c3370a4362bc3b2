import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs a whole process under GNU time, once the writes of whatever ran before have reached the disk. */
export async function measure([command, ...args]) {
  execFileSync('sync');
  const started = performance.now();
  const { stdout, stderr } = await promisify(execFile)('/usr/bin/time', ['-f', '%M %U %S', command, ...args], {
    maxBuffer: 1 << 26,
    // Node would parse that file at each start, which takes it longer than the start itself.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
  });
  const seconds = (performance.now() - started) / 1000;
  const [kib, user, system] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
  return { seconds, cpuSeconds: user + system, userSeconds: user, peakMiB: kib / 1024, stdout };
}

export function secondsToFlush(path) {
  const started = performance.now();
  execFileSync('sync', ['-f', path]);
  return (performance.now() - started) / 1000;
}

/** The time until a command that never ends prints `word`. */
export async function measureUntil([command, ...args], word) {
  const started = performance.now();
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'close');
  for await (const text of child.stdout.setEncoding('utf8')) {
    if (!text.includes(word)) continue;
    const seconds = (performance.now() - started) / 1000;
    child.kill();
    await ended;
    return { seconds };
  }
  throw new Error(`${args.join(' ')} never said ${word}`);
}

/** Samples by name, and their medians. */
export class Samples {
  readonly byName = new Map();

  add(name, { stdout: _stdout, ...sample }) {
    this.byName.set(name, [...(this.byName.get(name) ?? []), sample]);
    console.error(
      name.padEnd(36),
      Object.entries(sample)
        .map(([key, value]) => `${key} ${Math.round(value * 100) / 100}`)
        .join('  '),
    );
  }

  /** One field's value in each round. */
  values(name, key) {
    return (this.byName.get(name) ?? []).map((sample) => sample[key]);
  }

  medians() {
    const summary = (samples) =>
      Object.fromEntries(Object.keys(samples[0]).map((key) => [key, median(samples.map((sample) => sample[key]))]));
    return Object.fromEntries([...this.byName].map(([name, samples]) => [name, summary(samples)]));
  }
}
