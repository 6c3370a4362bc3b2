// Publishes a folder to a directory store, follows it, publishes a change, and shows the switch and the collection.
// Then a small fleet refuses a bad version.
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

function runExpecting(expected, args) {
  show('snapset', ...args);
  const { status } = spawnSync(process.execPath, [cli, ...args], { cwd, stdio: 'inherit' });
  if (status !== expected) throw Object.assign(new Error('The demo stopped there.'), { status: status || 1 });
}

const snapset = (...args) => runExpecting(0, args);

function write(path, text) {
  fs.mkdirSync(join(cwd, path, '..'), { recursive: true });
  fs.writeFileSync(join(cwd, path), text);
}

function showCurrent() {
  show('readlink', 'worker/current');
  console.log(fs.readlinkSync(join(cwd, 'worker/current')));
}

const stoppers = [];
const stopWatchers = () => Promise.all(stoppers.splice(0).map((stop) => stop()));

/** Starts `snapset watch`. Its lines are shown when they are waited for, so that they stay in order. */
function startWatcher(args, errors = 'inherit') {
  console.log(`$ snapset ${args.map(quoted).join(' ')} &`);
  const child = spawn(process.execPath, [cli, ...args], { cwd, stdio: ['ignore', 'pipe', errors] });
  const exited = once(child, 'exit');
  stoppers.push(() => child.kill('SIGTERM') && exited);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async until(text) {
      for (let line = await lines.next(); !line.done; line = await lines.next()) {
        console.log(`[worker] ${line.value}`);
        if (line.value.includes(text)) return;
      }
      throw new Error('The worker ended early.');
    },
  };
}

function refuseBadVersion() {
  say('Now a small fleet, on a store of its own. Each worker checks a version before it switches, and reports.');
  write('rules/config.json', '{ "threshold": 0.5 }\n');
  snapset('publish', 'rules', './fleet', '-m', 'good');
  const check = 'grep -q threshold "$SNAPSET_PATH/config.json"';
  for (const name of ['w1', 'w2', 'w3', 'w4'])
    startWatcher(['watch', './fleet', `./${name}`, '--report', name, '--check', check], 'ignore');
  snapset('wait', './fleet', '--consumers', '4');

  say('A job writes an empty config. Roll it out in waves: one worker meets it, and it is rolled back.');
  write('rules/config.json', '{}\n');
  snapset('publish', 'rules', './fleet', '--channel', 'next', '-m', 'bad');
  runExpecting(1, ['rollout', './fleet', 'next', '--waves', '1,50%,100%', '--bake', '2s']);
  snapset('wait', './fleet', '--consumers', '4');
  say('The fleet refused the bad version. All four workers still run the good one.');
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stopWatchers);
try {
  if (!ownFolder) {
    write('out/config.json', '{ "threshold": 0.5 }\n');
    write('out/tables/cities.csv', 'city,country\nOslo,NO\nLima,PE\n');
    write('out/model.bin', Buffer.alloc(3 << 20, 'weights '));
  }
  say(`Publish ${ownFolder ? 'your folder' : 'a small example'} to a store, which here is a directory.`);
  snapset('publish', ownFolder ?? 'out', './store', '-m', 'first');

  say('Start a worker that follows it.');
  const watcher = startWatcher(['watch', './store', './worker', '--interval', '1s', '--local-grace', '0s']);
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
  await stopWatchers();
  refuseBadVersion();
} catch (error) {
  console.error(error.message);
  process.exitCode = error.status ?? 1;
} finally {
  await stopWatchers();
  fs.rmSync(cwd, { recursive: true, force: true });
}
