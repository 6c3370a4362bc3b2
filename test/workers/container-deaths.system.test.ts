// Containers that share a folder cannot see each other's processes. These tests need root, for process namespaces.
import { publish } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { CLI, launch, until } from '../support/cli';
import { currentText, items } from '../support/trees';

/** A folder that has run the version "old", of a dataset that has since moved on to "new". */
async function folderBeforeUpdate() {
  const url = tempDir();
  const dir = tempDir();

  /** Resolves once the container serves a version. Killing `unshare` kills everything in it. */
  const startContainer = async (...flags) => {
    const watch = [process.execPath, CLI, 'watch', url, dir, '--json', '--interval', '100ms', ...flags];
    const container = launch('unshare', ['--pid', '--fork', '--mount-proc', '--kill-child', ...watch]);
    const { version } = await until(() => container.events('switch')[0]);
    return { ...container, version };
  };

  const old = await publish(items({ n: 'old' }), url);
  await (await startContainer()).stop('SIGKILL');
  const updated = await publish(items({ n: 'new' }), url);
  return { dir, old, updated, startOnProbation: () => startContainer('--probe', 'true', '--probation', '1h') };
}

test('a container that starts beside a live one during a probation is no death', async () => {
  const { dir, updated, startOnProbation } = await folderBeforeUpdate();
  const containers = [];
  // Three deaths would take the folder back, and the fourth start would be the one to count the third.
  for (let started = 0; started < 5; started++) containers.push(await startOnProbation());
  for (const container of containers) {
    expect(container.events('switch').map(({ version }) => version)).toEqual([updated.version]);
    expect(container.events('error')).toEqual([]);
  }
  expect(currentText(dir, 'n')).toBe('new');
});

test('a container that is killed three times on a version goes back', async () => {
  const { dir, old, updated, startOnProbation } = await folderBeforeUpdate();
  for (let deaths = 0; deaths < 3; deaths++) {
    const container = await startOnProbation();
    expect(container.version).toBe(updated.version);
    await container.stop('SIGKILL');
  }
  const container = await startOnProbation();
  expect(container.version).toBe(old.version);
  expect(currentText(dir, 'n')).toBe('old');
  const { error } = await until(() => container.events('error')[0]);
  expect(error.message).toContain('died 3 times');
});
