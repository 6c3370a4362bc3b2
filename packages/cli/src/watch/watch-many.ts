import fs from 'node:fs';
import { dirname } from 'node:path';
import {
  invalidInput,
  quote,
  SnapsetError,
  type StatusServer,
  serialQueue,
  serveStatusOfDatasets,
  toSnapsetError,
} from '@snapset/core';
import { redact } from '@snapset/core/basics';
import type { Session } from '../session';
import { count, sentence, table } from '../text';
import { channelOf, type HostConfig, readConfig } from './config';
import { showEvent } from './events';
import { Host } from './host';
import type { WatchFlags } from './watch-one';
import { createWorker } from './worker';

/** Watches the datasets of a file, and reads that again at each SIGHUP. */
export async function watchMany(
  session: Session,
  path: string,
  given: WatchFlags & { dryRun?: boolean },
): Promise<void> {
  const { dryRun, ...flags } = given;
  if (flags.control) throw invalidInput('--control serves one dataset', 'Give it a URL and a folder, and no --config.');
  if (dryRun) return showDryRun(session, path, await readConfig(path, flags));

  // Each of the user's commands listens for the exit while it runs, and any number may run at once.
  process.setMaxListeners(0);
  const host = new Host(session);
  let listening: { address?: string; server?: StatusServer } = {};
  // All that can fail comes before the first change, so that a bad file changes nothing.
  const load = async (): Promise<ReturnType<Host['apply']>> => {
    const config = await readConfig(path, flags);
    if (config.listen !== listening.address) {
      const server =
        config.listen === undefined ? undefined : await serveStatusOfDatasets(host.datasets, config.listen);
      void listening.server?.close();
      listening = { address: config.listen, server };
      if (server) session.listening(server.url);
    }
    return host.apply(config);
  };
  const inTurn = serialQueue();
  let isRunning = false;
  const reload = async (): Promise<void> => {
    try {
      if (isRunning) showEvent(session, await load());
    } catch (thrown) {
      const { code, message, hint } = toSnapsetError(thrown);
      showEvent(session, {
        type: 'error',
        error: new SnapsetError(code, message, { hint: `${hint} Nothing was reloaded.` }),
      });
    }
  };
  const onHangUp = (): void => void inTurn(reload);
  process.on('SIGHUP', onHangUp);
  // With no dataset and no port, nothing else would keep the process waiting for a signal.
  const keepAlive = setInterval(() => {}, 2 ** 30);
  try {
    await inTurn(async () => {
      await load();
      isRunning = true;
    });
    await session.untilStopped();
    isRunning = false;
    await inTurn(() => Promise.all([host.stop(), listening.server?.close()]));
  } finally {
    clearInterval(keepAlive);
    process.off('SIGHUP', onHangUp);
  }
}

/** A folder that cannot be used is only a warning: the file may be meant for another host, or for another user. */
function showDryRun(session: Session, path: string, { datasets }: HostConfig): void {
  for (const config of datasets) {
    try {
      // This looks at the folder and the seed, but writes nothing and makes no request.
      createWorker(session, config);
      assertWritable(config.dir);
    } catch (error) {
      session.warn([`${config.name}: ${sentence(toSnapsetError(error))}`]);
    }
  }
  const rows = datasets.map((config) => ({
    name: config.name,
    // A query may hold a token.
    url: redact(config.url.replace(/^(https?:[^?]*)\?.*/i, '$1')),
    dir: config.dir,
    channel: channelOf(config) || undefined,
    version: config.flags.version,
  }));
  session.result({ datasets: rows }, () => [
    `${path} is valid: ${count(rows.length, 'dataset')}`,
    ...table(
      ['NAME', 'URL', 'FOLLOWS', 'FOLDER'],
      rows.map(({ name, url, dir, channel, version }) => [name, url, channel ?? version, dir]),
    ),
  ]);
}

function assertWritable(dir: string): void {
  let existing = dir;
  while (!fs.existsSync(existing)) existing = dirname(existing);
  try {
    fs.accessSync(`${existing}/.`, fs.constants.W_OK);
  } catch (cause) {
    throw invalidInput(
      `${quote(existing)} is not a folder that this user can write to`,
      'Change that, or the "dir".',
      cause,
    );
  }
}
