import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { CREDENTIALS } from './credentials';
import { freePort, LOOPBACK, startProcess } from './process';

/** One monitor, one in-memory storage daemon and the S3 gateway. Debian: radosgw, ceph-mon, ceph-osd, ceph-common. */
export async function startCeph(gatewaySettings = {}) {
  const dir = fs.mkdtempSync(join(os.tmpdir(), 'snapset-ceph-'));
  const [port, monitorPort] = [await freePort(), await freePort()];
  const sections = {
    global: {
      fsid: randomUUID(),
      mon_host: `[v2:${LOOPBACK}:${monitorPort}]`,
      public_addr: LOOPBACK,
      cluster_addr: LOOPBACK,
      auth_cluster_required: 'none',
      auth_service_required: 'none',
      auth_client_required: 'none',
      // Without keys, the default encrypted session with the monitor never opens.
      ms_mon_client_mode: 'crc',
      osd_pool_default_size: 1,
      osd_pool_default_pg_num: 8,
      osd_crush_chooseleaf_type: 0,
      run_dir: dir,
      log_file: `${dir}/$name.log`,
    },
    'mon.a': {
      mon_data: `${dir}/mon`,
      public_addr: `v2:${LOOPBACK}:${monitorPort}`,
      mon_cluster_log_file: `${dir}/cluster.log`,
      mon_data_avail_crit: 1,
    },
    'osd.0': { osd_data: `${dir}/osd`, osd_objectstore: 'memstore', memstore_device_bytes: 16 * 2 ** 30 },
    'client.rgw': { rgw_frontends: `beast endpoint=${LOOPBACK}:${port}`, rgw_data: `${dir}/rgw`, ...gatewaySettings },
  };
  const env = { CEPH_CONF: join(dir, 'ceph.conf') };
  const lines = Object.entries(sections).flatMap(([name, settings]) => [
    `[${name}]`,
    ...Object.entries(settings).map((pair) => pair.join(' = ')),
  ]);
  fs.writeFileSync(env.CEPH_CONF, `${lines.join('\n')}\n`);
  for (const name of ['mon', 'osd']) fs.mkdirSync(join(dir, name));

  const run = (command, ...args) =>
    promisify(execFile)(command, args, { env: { ...process.env, ...env }, timeout: 90_000 });
  const daemons = [];
  const stop = async () => {
    await Promise.all(daemons.map((daemon) => daemon.stop()));
    fs.rmSync(dir, { recursive: true, force: true });
  };
  try {
    await run('ceph-mon', '-i', 'a', '--mkfs', '--keyring', '/dev/null');
    fs.writeFileSync(join(dir, 'mon/keyring'), '');
    daemons.push(await startProcess('ceph-mon', ['-f', '-i', 'a'], { env, port: monitorPort }));
    await run('ceph', 'osd', 'create');
    await run('ceph-osd', '-i', '0', '--mkfs');
    daemons.push(await startProcess('ceph-osd', ['-f', '-i', '0'], { env }));
    const keys = ['--access-key', CREDENTIALS.accessKeyId, '--secret', CREDENTIALS.secretAccessKey];
    await run('radosgw-admin', 'user', 'create', '--uid', 'test', '--display-name', 'test', ...keys);
    daemons.push(await startProcess('radosgw', ['-f', '-n', 'client.rgw'], { env, port }));
  } catch (error) {
    await stop();
    throw error;
  }
  return { url: `http://${LOOPBACK}:${port}`, stop };
}
