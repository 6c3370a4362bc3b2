// Publishes a folder to a directory store, follows it, publishes a change, and shows the switch and the collection.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const cli = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const ownFolder = process.argv[2] && resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
const cwd = fs.mkdtempSync(join(os.tmpdir(), 'snapset-demo-'));
process.env.XDG_CACHE_HOME = join(cwd, '.cache');

const say = (text) => console.log(`\n# ${text}`);
const quoted = (word) => (/^[\w./=:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const show = (...words) => console.log(`$ ${words.map(quoted).join(' ')}`);

function snapset(...args) {
  show('snapset', ...args);
  const { status } = spawnSync(process.execPath, [cli, ...args], { cwd, stdio: 'inherit' });
  if (status !== 0) throw Object.assign(new Error('The demo stopped there.'), { status });
}

function write(path, text) {
  fs.mkdirSync(join(cwd, path, '..'), { recursive: true });
  fs.writeFileSync(join(cwd, path), text);
}

function showCurrent() {
  show('readlink', 'worker/current');
  console.log(fs.readlinkSync(join(cwd, 'worker/current')));
}

/** Starts `snapset watch`. Its lines are shown when they are waited for, so that they stay in order. */
function startWatcher(...args) {
  console.log(`$ snapset ${args.join(' ')} &`);
  const child = spawn(process.execPath, [cli, ...args], { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async until(text) {
      for (let line = await lines.next(); !line.done; line = await lines.next()) {
        console.log(`[worker] ${line.value}`);
        if (line.value.includes(text)) return;
      }
      throw new Error('The worker ended early.');
    },
    stop: () => child.kill('SIGTERM') && exited,
  };
}

let watcher;
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => watcher?.stop());
try {
  if (!ownFolder) {
    write('out/config.json', '{ "threshold": 0.5 }\n');
    write('out/tables/cities.csv', 'city,country\nOslo,NO\nLima,PE\n');
    write('out/model.bin', Buffer.alloc(3 << 20, 'weights '));
  }
  say(`Publish ${ownFolder ? 'your folder' : 'a small example'} to a store, which here is a directory.`);
  snapset('publish', ownFolder ?? 'out', './store', '-m', 'first');

  say('Start a worker that follows it.');
  watcher = startWatcher('watch', './store', './worker', '--interval', '1s', '--local-grace', '0s');
  await watcher.until('Switched');
  showCurrent();

  if (ownFolder) {
    say('Publish a change. It is a patch from a scratch folder, so yours is not touched.');
    write('change/snapset-demo.txt', `Added at ${new Date().toISOString()}\n`);
    snapset('publish', 'change', './store', '--patch', '-m', 'second');
  } else {
    say('Change config.json, and publish again. Only the change is uploaded.');
    write('out/config.json', '{ "threshold": 0.7 }\n');
    snapset('publish', 'out', './store', '-m', 'second');
  }

  say('The worker verifies the new version, switches in one step, and removes its old copy.');
  await watcher.until('Removed');
  showCurrent();
  snapset('diff', './store');

  say('Collect the old version in the store. By default it would stay, for a rollback.');
  snapset('gc', './store', '--keep', '1', '--grace', '0s');
  snapset('status', './store');
} catch (error) {
  console.error(error.message);
  process.exitCode = error.status ?? 1;
} finally {
  await watcher?.stop();
  fs.rmSync(cwd, { recursive: true, force: true });
}
