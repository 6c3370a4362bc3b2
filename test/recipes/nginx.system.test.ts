import fs from 'node:fs';
import { rollback } from '@snapset/snapset';
import { tempPaths } from '../services/nginx';
import { freePort, LOOPBACK } from '../services/process';
import { tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { serve } from '../support/mocks';
import { writeTree } from '../support/trees';
import { blocksOf, bodyOf, paste, run, untilWorkerIs } from './recipe';

test('nginx follows an update and a rollback, and outlasts a mistake and a reload that fails', async () => {
  const [url, home, cwd, port] = [tempDir(), tempDir(), tempDir(), await freePort()];
  const address = `http://${LOOPBACK}:${port}`;
  // When root starts nginx, its worker processes run as another user.
  fs.chmodSync(home, 0o755);
  const page = blocksOf('nginx', ['config', 'publish', 'start', 'watch'], {
    'listen 8080': `listen ${LOOPBACK}:8080`,
    ':8080': `:${port}`,
    's3://data/site': url,
    '/var/lib/': `${home}/`,
    '/var/log/': `${home}/`,
    '/run/': `${home}/`,
    'events {}': 'events {} daemon off;',
    'http {': `http { ${tempPaths(home)}`,
  });
  const publish = (text, directives = '') => {
    const config = page.config.replace('root public;', `root public; add_header X-Config ${text}; ${directives}`);
    writeTree({ 'nginx.conf': config, 'public/index.html': text }, `${cwd}/site`);
    return run(page.publish, { cwd });
  };
  /** A new connection goes to a process that has the newest configuration. */
  const served = async () => {
    const response = await fetch(address, { headers: { connection: 'close' } });
    return `page ${await response.text()}, config ${response.headers.get('x-config')}`;
  };
  const untilServed = (text) => until(async () => (await served()) === `page ${text}, config ${text}`);

  await publish('one');
  paste(page.start);
  await until(() => bodyOf(address));
  paste(page.watch, { env: { SNAPSET_PROBE_GRACE: '3s' } });
  await untilWorkerIs(url, 'current');

  await publish('two');
  await untilServed('two');
  await rollback(url);
  await untilServed('one');

  await publish('mistake', 'no_such_directive on;');
  await untilWorkerIs(url, 'failing', '--check');
  expect(await served()).toBe('page one, config one');

  const taken = new URL(await serve(() => {})).host;
  await publish('taken', `listen ${taken};`);
  await untilWorkerIs(url, 'failing', 'nginx is not serving this version');
  await untilServed('one');
  expect(fs.readFileSync(`${home}/site-error.log`, 'utf8')).toContain('Address already in use');
});
