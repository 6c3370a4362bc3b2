import fs from 'node:fs';
import { freePort, LOOPBACK, startProcess } from './process';

/** Its connections come from this loopback address, by which a server tells them from direct ones. */
export const PROXY_ADDRESS = '127.0.0.2';

/** A real forward proxy, which wants a password and refuses every host but this machine. */
export async function startTinyproxy(dir) {
  const port = await freePort();
  fs.writeFileSync(`${dir}/hosts`, '^localhost$\n^127\\.0\\.0\\.1$\n');
  const settings = [
    `Listen ${LOOPBACK}`,
    `Port ${port}`,
    `Bind ${PROXY_ADDRESS}`,
    'BasicAuth user pass-word',
    `Filter "${dir}/hosts"`,
    'FilterDefaultDeny Yes',
    'Timeout 120',
  ];
  fs.writeFileSync(`${dir}/tinyproxy.conf`, `${settings.join('\n')}\n`);
  const { stop } = await startProcess('tinyproxy', ['-d', '-c', `${dir}/tinyproxy.conf`], { port });
  return { url: `http://user:pass%2Dword@${LOOPBACK}:${port}`, stop };
}
