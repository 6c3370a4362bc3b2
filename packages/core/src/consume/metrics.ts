import type { ConsumerStatus } from './types';

type Metric = [name: string, help: string, value: number | undefined, version?: string];

/**
 * Prometheus's text for some consumers, each with the name of its dataset if it has one. Labels hold only such names,
 * channels and ids, none of which can contain a character that needs escaping.
 */
export function metricsText(consumers: [dataset: string | undefined, status: ConsumerStatus][]): string {
  // All the samples of a metric have to stand together, under one heading.
  const textByName = new Map<string, string>();
  for (const [dataset, status] of consumers) {
    for (const [suffix, help, value, version] of metricsOf(status)) {
      if (value === undefined) continue;
      const name = `snapset_${suffix}`;
      const heading = `# HELP ${name} ${help}\n# TYPE ${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}\n`;
      const labels = Object.entries({ dataset, channel: status.channel, version })
        .filter(([, text]) => text !== undefined)
        .map(([label, text]) => `${label}="${text}"`);
      textByName.set(name, `${textByName.get(name) ?? heading}${name}{${labels.join(',')}} ${value}\n`);
    }
  }
  return [...textByName.values()].join('');
}

function metricsOf(status: ConsumerStatus): Metric[] {
  const { counts, staged } = status;
  const seconds = (time: string | undefined): number | undefined => (time ? Date.parse(time) / 1000 : undefined);
  return [
    ['ready', 'Whether a version is being served.', Number(status.state === 'ready')],
    ['healthy', 'Whether the consumer is within its staleness limit.', Number(status.healthy)],
    ['failing', 'Whether the last update failed.', Number(status.lastError !== undefined)],
    ['version_info', 'The version that the application runs.', status.version ? 1 : undefined, status.version],
    ['staged_info', 'The version that waits for its cut-over.', staged ? 1 : undefined, staged?.version],
    ['sequence', 'The sequence number of the active release.', status.sequence],
    [
      'last_sync_timestamp_seconds',
      "When the consumer last knew that it ran the channel's version; 0 if it has not since it started.",
      seconds(status.syncedAt) ?? 0,
    ],
    ['last_switch_timestamp_seconds', 'When the consumer last switched.', seconds(status.switchedAt)],
    ['polls_total', 'Polls of the manifest.', counts.polls],
    ['errors_total', 'Failed polls, downloads and loads.', counts.errors],
    ['switches_total', 'Switches of version.', counts.switches],
    ['fetched_bytes_total', 'Content fetched from the store, before compression.', counts.fetchedBytes],
  ];
}
