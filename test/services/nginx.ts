import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { freePort, LOOPBACK, startProcess } from './process';

const RECIPE = 'examples/nginx-cache.conf';

/** Without these, nginx would make its temporary folders under /var. */
export const tempPaths = (home) =>
  ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${home}/${name};`).join(' ');

/** Stock nginx, as one process, serving `root`. */
export async function startNginx(root, directives = '') {
  const [port, home] = [await freePort(), fs.mkdtempSync(join(os.tmpdir(), 'snapset-nginx-'))];
  const server = `server { listen ${LOOPBACK}:${port}; root ${root}; ${directives} }`;
  const log = `log_format brief '$status $uri'; access_log ${home}/access.log brief;`;
  fs.writeFileSync(
    `${home}/nginx.conf`,
    `daemon off; master_process off; pid ${home}/pid; events {} http { ${tempPaths(home)} ${log} ${server} }`,
  );
  const { url, stop } = await startProcess('nginx', ['-e', 'stderr', '-c', `${home}/nginx.conf`], { port });
  return {
    url,
    requests: () => fs.readFileSync(`${home}/access.log`, 'utf8').trim().split('\n'),
    stop: () => stop().then(() => fs.rmSync(home, { recursive: true, force: true })),
  };
}

/** nginx as a cache in front of `origin`, from the manual's recipe, with the three values that a user changes. */
export async function startNginxCache(origin) {
  const port = await freePort();
  const home = fs.mkdtempSync(join(os.tmpdir(), 'snapset-nginx-'));
  // When root starts nginx, its worker processes run as another user.
  fs.chmodSync(home, 0o755);
  const changes = {
    'listen 8080;': `listen ${LOOPBACK}:${port};`,
    'proxy_pass https://data.example.com;': `proxy_pass ${origin};`,
    'proxy_cache_path /var/cache/snapset ': `proxy_cache_path ${home}/cache `,
    'http {': `http { ${tempPaths(home)}`,
  };
  let config = fs.readFileSync(RECIPE, 'utf8');
  for (const [written, wanted] of Object.entries(changes)) {
    if (!config.includes(written)) throw new Error(`${RECIPE} no longer has "${written}"`);
    config = config.replace(written, wanted);
  }
  fs.writeFileSync(`${home}/nginx.conf`, config);
  const args = ['-e', 'stderr', '-c', `${home}/nginx.conf`, '-g', `daemon off; pid ${home}/pid;`];
  // SIGKILL would leave the worker processes running.
  const { url, stop } = await startProcess('nginx', args, { port, stopSignal: 'SIGTERM' });
  return { url, stop: () => stop().then(() => fs.rmSync(home, { recursive: true, force: true })) };
}
