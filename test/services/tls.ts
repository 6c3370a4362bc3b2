import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import tls from 'node:tls';
import { LOOPBACK } from './process';

/** A private authority, and its certificate for `localhost` and the loopback address. */
export function createAuthority(dir) {
  const request = (name, ...more) =>
    execFileSync(
      'openssl',
      [
        'req',
        '-x509',
        '-nodes',
        '-newkey',
        'ec',
        '-pkeyopt',
        'ec_paramgen_curve:P-256',
        '-subj',
        `/CN=${name}`,
        '-keyout',
        `${name}.key`,
        '-out',
        `${name}.pem`,
        ...more,
      ],
      { cwd: dir, stdio: 'pipe' },
    );
  request('authority');
  request(
    'server',
    '-CA',
    'authority.pem',
    '-CAkey',
    'authority.key',
    '-addext',
    `subjectAltName=DNS:localhost,IP:${LOOPBACK}`,
  );
  return {
    bundle: `${dir}/authority.pem`,
    key: fs.readFileSync(`${dir}/server.key`),
    cert: fs.readFileSync(`${dir}/server.pem`),
  };
}

/** TLS in front of a plain server. `clients` has the address that each connection came from. */
export async function startTls(target, { key, cert }) {
  const [clients, sockets] = [new Set(), []];
  const server = tls.createServer({ key, cert }, (client) => {
    clients.add(client.remoteAddress);
    const upstream = net.connect(Number(new URL(target).port), LOOPBACK);
    sockets.push(client, upstream);
    client
      .on('error', () => upstream.destroy())
      .pipe(upstream.on('error', () => client.destroy()))
      .pipe(client);
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  const stop = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return { url: `https://localhost:${server.address().port}`, clients, stop };
}
