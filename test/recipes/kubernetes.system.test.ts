// No cluster runs here. Each container's command runs as process 1 of a namespace of its own, which needs root.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { publish, status, wait } from '@snapset/snapset';
import { parse, parseAllDocuments } from 'yaml';
import { freePort, LOOPBACK } from '../services/process';
import { virtualEnvironment } from '../services/python';
import { tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { asProcessOne, childrenOf } from '../support/containers';
import { serve } from '../support/mocks';
import { currentText, items, writeTree } from '../support/trees';
import { blocksOf, bodyOf, paste, run } from './recipe';

const page = (changes) => blocksOf('kubernetes', ['deployment', 'job'], changes);
const podOf = (changes) => parse(page(changes).deployment).spec.template.spec;

/** A sidecar, beside an application that is healthy unless its version says "bad". */
async function startPod(name, url, dir = tempDir()) {
  const port = await freePort();
  const application = await serve((_request, response) =>
    response.writeHead(currentText(dir, 'n') === 'bad' ? 500 : 200).end(),
  );
  const [sidecar] = podOf({
    9464: port,
    'http://127.0.0.1:8080': application,
    '$(POD_IP)': LOOPBACK,
    '$(DATASET), /data': `${url}, ${dir}`,
    '--probe-grace, 30s, --report-interval, 15s': '--probe-grace, 1s, --report-interval, 2s, --interval, 500ms',
  }).initContainers;
  const fields = { 'metadata.name': name, 'status.podIP': LOOPBACK };
  const env = sidecar.env.map(({ name, value, valueFrom }) => [name, value ?? fields[valueFrom.fieldRef.fieldPath]]);
  const container = asProcessOne([...sidecar.command, ...sidecar.args], Object.fromEntries(env));
  await until(() => bodyOf(`http://${LOOPBACK}:${port}${sidecar.startupProbe.httpGet.path}`));
  const init = Number(childrenOf(container.child.pid)[0]);
  const end = (signal) => {
    process.kill(init, signal);
    return container.ended;
  };
  return { name, init, end, version: () => currentText(dir, 'n') };
}

test.each(['1.29', '1.35'])('the files fit the schemas of Kubernetes %s', async (version) => {
  const bin = virtualEnvironment('kubernetes', 'test/services/kubernetes-requirements.txt', ['--no-compile']);
  const files = 'infra/kubernetes.yaml infra/daemonset.yaml';
  const { stdout } = await run(`'${bin}/kubernetes-validate' --strict -k ${version} ${files}`);
  expect(stdout.match(new RegExp(`passed .* ${version}`, 'g'))).toHaveLength(3);
});

test('nothing lets snapset take the application out of its Service, evict it, or fail a version on a drain', () => {
  const { initContainers, volumes, terminationGracePeriodSeconds } = podOf({});
  const [{ restartPolicy, readinessProbe, livenessProbe, args }] = initContainers;
  expect(volumes).toEqual([{ name: 'data', emptyDir: {} }]);
  expect({ restartPolicy, readinessProbe, livenessProbe }).toEqual({ restartPolicy: 'Always' });
  expect(args).toContain('--max-size');
  const probeGrace = args[args.indexOf('--probe-grace') + 1];
  expect(Number(probeGrace.replace(/s$/, ''))).toBeGreaterThan(terminationGracePeriodSeconds);
});

test('the sidecar outlives a crash of snapset, stops when told, and starts again in an outage', async () => {
  const [url, dir] = [`${tempDir()}/store`, tempDir()];
  await publish(items({ n: '1' }), url);
  const pod = await startPod('pod-1', url, dir);
  expect(await wait(url, { interval: '50ms', timeout: '1m' })).toMatchObject({ ready: ['pod-1'] });

  process.kill(Number(childrenOf(childrenOf(pod.init)[0])[0]), 'SIGKILL');
  await publish(items({ n: '2' }), url);
  await until(() => pod.version() === '2');
  expect(await pod.end('SIGTERM')).toMatchObject({ code: 0 });

  fs.renameSync(url, `${dirname(url)}/away`);
  expect((await startPod('pod-1', url, dir)).version()).toBe('2');
});

test('a rollout outlasts pods that vanish, drain and arrive, and a bad version is rolled back', async () => {
  const url = tempDir();
  // The fleet has fewer than ten pods, so it takes the count that the page advises.
  const { job } = page({ 's3://your-bucket/ranker': url, '--bake 2m --max-lost 10%': '--bake 3s --max-lost 1' });
  const ship = (n) => paste(job, { cwd: writeTree({ 'out/n': n }), env: { SNAPSET_WAVES: '1,100%' } }).ended;
  const first = await publish(items({ n: '1' }), url);
  const pods = new Set(await Promise.all(['a', 'b', 'c', 'd'].map((name) => startPod(`pod-${name}`, url))));
  await wait(url, { consumers: 4, interval: '50ms' });
  const endNextMember = async (signal) => {
    const member = await until(async () => {
      const updated = (await status(url)).workers.filter(({ version }) => version !== first.version);
      return [...pods].find((pod) => updated.some(({ name }) => name === pod.name));
    });
    pods.delete(member);
    await member.end(signal);
    return member.name;
  };

  const shipping = ship('2');
  const vanished = await endNextMember('SIGKILL');
  await endNextMember('SIGTERM');
  pods.add(await startPod('pod-e', url));
  const { code, stderr } = await shipping;
  expect({ code, stderr }).toMatchObject({ code: 0 });
  expect(stderr.match(/pod-\w(?= was lost)/g)).toEqual([vanished]);
  await until(() => [...pods].every((pod) => pod.version() === '2'));

  expect(await ship('bad')).toMatchObject({ code: 1, stderr: expect.stringContaining('returned error: 500') });
  await until(() => [...pods].every((pod) => pod.version() === '2'));
});

test("the DaemonSet's container gets ready on its ConfigMap", async () => {
  const [bucket, root, port] = [tempDir(), tempDir(), await freePort()];
  const [configMap, daemonSet] = parseAllDocuments(fs.readFileSync('infra/daemonset.yaml', 'utf8')).map((document) =>
    document.toJS(),
  );
  const config = configMap.data['snapset.yaml']
    .replace('9464', port)
    .replace('/var/lib/snapset', root)
    .replaceAll('s3://your-bucket', bucket);
  for (const name of Object.keys(parse(config).datasets)) await publish(items({ n: name }), `${bucket}/${name}`);
  const [{ args, readinessProbe }] = daemonSet.spec.template.spec.containers;
  const words = args.map((word) => word.replace('/etc/snapset', writeTree({ 'snapset.yaml': config })));
  const container = asProcessOne(['tini', '--', 'snapset', ...words], { POD_IP: LOOPBACK, NODE_NAME: 'node-1' });
  await until(() => bodyOf(`http://${LOOPBACK}:${port}${readinessProbe.httpGet.path}`));
  expect(currentText(`${root}/ranker`, 'n')).toBe('ranker');
  process.kill(Number(childrenOf(container.child.pid)[0]), 'SIGTERM');
  expect(await container.ended).toMatchObject({ code: 0 });
});
