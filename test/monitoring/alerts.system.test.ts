// Prometheus's own tool evaluates the shipped rules over the text that snapset really serves.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';
import * as core from '@snapset/core';
import { parse, stringify } from 'yaml';
import { metricsText } from '../../packages/core/src/consume/metrics';
import { tempDir } from '../support/cleanup';
import { down, world } from '../support/fleet';
import { bucketWorld, HOUR } from '../support/listing';
import { failOn, leaveStanding, onceIn, paperWorld } from '../support/rollouts';

const RULES = resolve('infra/prometheus-alerts.yaml');
const ALERTS = parse(fs.readFileSync(RULES, 'utf8')).groups.flatMap(({ rules }) => rules.map(({ alert }) => alert));

/** Checks that exactly these alerts fire after an hour of scrapes. `rising` names a timestamp that keeps up with the clock. */
function expectAlerts(text, expected, { rising = undefined } = {}) {
  execFileSync('promtool', ['check', 'metrics'], { input: text });
  const samples = text.split('\n').filter((line) => line !== '' && !line.startsWith('#'));
  const series = samples.map((line) => {
    const [, name, value] = /^(.*) (\S+)$/.exec(line);
    // The tool's clock starts at zero.
    const first = name.includes('_timestamp_') ? 0 : value;
    return { series: name, values: `${first}+${rising && name.startsWith(rising) ? 60 : 0}x60` };
  });
  const check = {
    expr: 'group by (alertname) (ALERTS{alertstate="firing"})',
    eval_time: '1h',
    exp_samples: expected.map((name) => ({ labels: `{alertname="${name}"}`, value: 1 })),
  };
  const file = `${tempDir()}/test.yaml`;
  const tests = [{ interval: '1m', input_series: series, promql_expr_test: [check] }];
  fs.writeFileSync(file, stringify({ rule_files: [RULES], tests }));
  expect(execFileSync('promtool', ['test', 'rules', file], { encoding: 'utf8' })).toContain('SUCCESS');
  for (const name of expected) fired.add(name);
}

const fired = new Set();
const metricsOf = async (root) => core.listMetrics(await core.list(root), root.runtime.now());

test('the alerts about jobs, reports and unreadable datasets', async () => {
  const { clock, publish, put, report, root } = bucketWorld();
  expectAlerts(await metricsOf(root()), ['SnapsetNoDatasetsSeen']);
  const { version } = await publish('a', '1', { owner: 'the "search"\nteam', dueEvery: '1h' });
  await report('a', 'w', { version });
  expectAlerts(await metricsOf(root()), []);
  clock.advance(HOUR);
  expectAlerts(await metricsOf(root()), ['SnapsetJobOverdue', 'SnapsetWorkersSilent']);
  await report('a', 'another', { version });
  expectAlerts(await metricsOf(root()), ['SnapsetJobOverdue']);
  await publish('a', '2');
  await report('a', 'w', { version });
  expectAlerts(await metricsOf(root()), ['SnapsetWorkersNotCurrent']);
  await put('a/manifest.json', 'garbage');
  expectAlerts(await metricsOf(root()), ['SnapsetDatasetUnreadable']);
});

test('the alert about a failed rollout', async () => {
  const { fleet, dataset } = await paperWorld(4, { behave: onceIn(failOn) });
  await fleet.rollout('next').catch(() => {});
  await fleet.step();
  expectAlerts(await metricsOf(dataset()), ['SnapsetRolloutFailed']);
});

test('the alert about a rollout whose command has died', async () => {
  const { fleet, dataset } = await paperWorld(4);
  await leaveStanding((options) => fleet.rollout('next', options));
  await fleet.step();
  expectAlerts(await metricsOf(dataset()), []);
  for (let waited = 0; waited < HOUR; waited += 10_000) await core.sleep(fleet.runtime, 10_000);
  expectAlerts(await metricsOf(dataset()), ['SnapsetRolloutStalled']);
});

test('the alert about a worker that is out of touch', async () => {
  const { store, clock, worker } = await world();
  const consumer = await worker();
  const text = () => `snapset_datasets 1\n${metricsText([[undefined, consumer.status()]], clock.now)}`;
  const withHelp = () => `# HELP snapset_datasets It keeps the alert about no datasets quiet.\n${text()}`;
  expectAlerts(withHelp(), [], { rising: 'snapset_last_sync' });
  const { syncedAt } = consumer.status();
  store.before = down;
  clock.advance(HOUR);
  expect((await consumer.refresh()).syncedAt).toBe(syncedAt);
  expect(text()).toContain('snapset_data_age_seconds{channel="latest"} 3600\n');
  expectAlerts(withHelp(), ['SnapsetWorkerStuck']);
});

test('each rule has fired in a test above', () => {
  expect([...fired].sort()).toEqual(ALERTS.toSorted());
});
