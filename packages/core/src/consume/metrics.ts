import { prometheusText, type Sample, timestampSeconds } from '../runtime/prometheus';
import type { ConsumerStatus } from './types';

type Metric = [name: string, help: string, value: number | undefined, labels?: Sample['labels']];

/** Prometheus's text for some consumers, each with the name of its dataset if it has one. */
export function metricsText(consumers: [dataset: string | undefined, status: ConsumerStatus][]): string {
  const samples = consumers.flatMap(([dataset, status]) =>
    metricsOf(status).map(([suffix, help, value, labels]) => ({
      name: `snapset_${suffix}`,
      help,
      value,
      labels: { dataset, channel: status.channel, ...labels },
    })),
  );
  return prometheusText(samples);
}

function metricsOf(status: ConsumerStatus): Metric[] {
  const { counts, staged, sources = [] } = status;
  return [
    ['ready', 'Whether a version is being served.', Number(status.state === 'ready')],
    ['healthy', 'Whether the consumer is within its staleness limit.', Number(status.healthy)],
    ['failing', 'Whether the last update failed.', Number(status.lastError !== undefined)],
    [
      'version_info',
      'The version that the application runs.',
      status.version ? 1 : undefined,
      { version: status.version },
    ],
    ['staged_info', 'The version that waits for its cut-over.', staged ? 1 : undefined, { version: staged?.version }],
    ['sequence', 'The sequence number of the active release.', status.sequence],
    [
      'last_sync_timestamp_seconds',
      "When the consumer last knew that it ran the channel's version; 0 if it has not since it started.",
      timestampSeconds(status.syncedAt) ?? 0,
    ],
    ['last_switch_timestamp_seconds', 'When the consumer last switched.', timestampSeconds(status.switchedAt)],
    ['polls_total', 'Polls of the manifest.', counts.polls],
    ['errors_total', 'Failed polls, downloads and loads.', counts.errors],
    ['switches_total', 'Switches of version.', counts.switches],
    ['fetched_bytes_total', 'Content fetched from the store, before compression.', counts.fetchedBytes],
    [
      'on_fallback',
      "Whether the consumer follows a mirror, because the dataset's own URL does not answer.",
      Number(status.fallback !== undefined),
    ],
    ...sources.flatMap(({ url, role, bytes, failures }): Metric[] => [
      ['source_bytes_total', 'Bytes downloaded from each source.', bytes, { role, url }],
      ['source_failures_total', 'Downloads that had to go on from another source.', failures, { role, url }],
    ]),
  ];
}
