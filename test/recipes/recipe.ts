// The tests in this folder run the code blocks of docs/recipes. Those for Python are in packages/python/tests.
import fs from 'node:fs';
import { status } from '@snapset/snapset';
import { afterTest } from '../support/cleanup';
import { launch, pathWithSnapset, until } from '../support/cli';

/**
 * A page's code blocks, under the names that are given for them in order. Each key of `changes` is replaced by its
 * value. It throws if the page has gained or lost a block, or no longer has a text that is to be changed.
 */
export function blocksOf(page, names, changes = {}) {
  const path = `docs/recipes/${page}.md`;
  let blocks = [...fs.readFileSync(path, 'utf8').matchAll(/^```\w+\n(.*?)^```$/gms)].map(([, code]) => code);
  if (blocks.length !== names.length) throw new Error(`${path} has ${blocks.length} code blocks, not ${names.length}`);
  for (const [written, wanted] of Object.entries(changes)) {
    if (!blocks.some((code) => code.includes(written))) throw new Error(`${path} no longer has "${written}"`);
    blocks = blocks.map((code) => code.replaceAll(written, () => `${wanted}`));
  }
  return Object.fromEntries(names.map((name, index) => [name, blocks[index]]));
}

/** Starts a block as if it were pasted into bash. All that it has started is killed after the test. */
export function paste(code, { cwd = undefined, env = {} } = {}) {
  const shell = launch('bash', ['-c', code], {
    cwd,
    detached: true,
    env: { PATH: pathWithSnapset(), HOSTNAME: 'host-1', SNAPSET_INTERVAL: '200ms', ...env },
  });
  const signalAll = (signal) => {
    try {
      process.kill(-shell.child.pid, signal);
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
    return shell.ended;
  };
  afterTest(() => signalAll('SIGKILL'));
  return { ...shell, stop: () => signalAll('SIGTERM') };
}

/** Runs a block that must succeed. */
export async function run(code, options = {}) {
  const result = await paste(code, options).ended;
  if (result.code !== 0) throw new Error(`${code} exited with ${result.code}:\n${result.stdout}${result.stderr}`);
  return result;
}

/** The body of a successful answer, or undefined. */
export const bodyOf = (address, request = {}) =>
  fetch(address, request).then(
    (response) => (response.ok ? response.text() : undefined),
    () => undefined,
  );

/** Waits until `status` shows a worker in this state, and with this text in its report. */
export const untilWorkerIs = (url, state, text = '') =>
  until(async () =>
    (await status(url)).workers.some((worker) => worker.state === state && JSON.stringify(worker).includes(text)),
  );
