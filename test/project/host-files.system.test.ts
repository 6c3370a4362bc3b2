// What `infra/` has for a host. Their commands run here, though neither systemd nor Kubernetes does.
import fs from 'node:fs';
import { publish } from '@snapset/snapset';
import { parse, parseAllDocuments } from 'yaml';
import { freePort, LOOPBACK } from '../services/process';
import { tempDir } from '../support/cleanup';
import { CLI, cli, launch, startCli, until } from '../support/cli';
import { currentText, items, writeTree } from '../support/trees';

/** The example's own text, with local places for its folder, its port and its datasets. */
async function localCopyOf(text) {
  const [url, root, port] = [tempDir(), tempDir(), await freePort()];
  const config = parse(text);
  for (const name of Object.keys(config.datasets)) await publish(items({ n: name }), `${url}/${name}`);
  const local = text.replace(config.root, root).replaceAll('s3://your-bucket', url).replace('9464', port);
  return { path: `${writeTree({ 'snapset.yaml': local })}/snapset.yaml`, root, address: `http://${LOOPBACK}:${port}` };
}

const isReady = (address) =>
  fetch(address).then(
    ({ ok }) => ok,
    () => false,
  );

test("the unit's commands start and reload the example file", async () => {
  const unit = fs.readFileSync('infra/snapset.service', 'utf8');
  const { path, root, address } = await localCopyOf(fs.readFileSync('infra/snapset.yaml', 'utf8'));
  const commands = (key) =>
    [...unit.matchAll(new RegExp(`^${key}=(.*)`, 'gm'))].map(([, line]) =>
      line.replace('/etc/snapset/snapset.yaml', path).split(' '),
    );
  const service = startCli([...commands('ExecStart')[0].slice(1), '--json']);
  await until(() => isReady(`${address}/readyz`));
  expect(currentText(`${root}/geoip`, 'n')).toBe('geoip');
  const [check, [kill, ...words]] = commands('ExecReload');
  expect(await cli(check.slice(1))).toMatchObject({ code: 0 });
  await launch('sh', ['-c', [kill, ...words].join(' ')], { env: { MAINPID: `${service.child.pid}` } }).ended;
  await until(() => service.events('reload').length);
  expect(await service.stop()).toMatchObject({ code: 0 });
});

test("the DaemonSet's container gets ready on its ConfigMap", async () => {
  const [configMap, daemonSet] = parseAllDocuments(fs.readFileSync('infra/daemonset.yaml', 'utf8')).map((each) =>
    each.toJS(),
  );
  const [{ args, readinessProbe }] = daemonSet.spec.template.spec.containers;
  const { path, root, address } = await localCopyOf(configMap.data['snapset.yaml']);
  const words = args.map((word) => word.replace('/etc/snapset/snapset.yaml', path));
  const container = launch('tini', ['-s', '--', process.execPath, CLI, ...words], {
    env: { POD_IP: LOOPBACK, NODE_NAME: 'node-1' },
  });
  await until(() => isReady(address + readinessProbe.httpGet.path));
  expect(currentText(`${root}/ranker`, 'n')).toBe('ranker');
  expect(await container.stop()).toMatchObject({ code: 0 });
});
