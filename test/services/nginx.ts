import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { freePort, LOOPBACK, startProcess } from './process';

/** Stock nginx, as one process, serving `root`. */
export async function startNginx(root, directives = '') {
  const [port, home] = [await freePort(), fs.mkdtempSync(join(os.tmpdir(), 'snapset-nginx-'))];
  const temps = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
    .map((name) => `${name}_temp_path ${home}/${name};`)
    .join(' ');
  const server = `server { listen ${LOOPBACK}:${port}; root ${root}; ${directives} }`;
  const log = `log_format brief '$status $uri'; access_log ${home}/access.log brief;`;
  fs.writeFileSync(
    `${home}/nginx.conf`,
    `daemon off; master_process off; pid ${home}/pid; events {} http { ${temps} ${log} ${server} }`,
  );
  const { url, stop } = await startProcess('nginx', ['-e', 'stderr', '-c', `${home}/nginx.conf`], { port });
  return {
    url,
    requests: () => fs.readFileSync(`${home}/access.log`, 'utf8').trim().split('\n'),
    stop: () => stop().then(() => fs.rmSync(home, { recursive: true, force: true })),
  };
}
