import { type Metric, prometheusText, samplesOf, secondsSince, timestampSeconds } from '../runtime/prometheus';
import type { ConsumerStatus } from './types';

/** Prometheus's text for some consumers, each with the name of its dataset if it has one. */
export function metricsText(consumers: [dataset: string | undefined, status: ConsumerStatus][], now: number): string {
  return prometheusText(
    consumers.flatMap(([dataset, status]) =>
      samplesOf('snapset_', metricsOf(status, now), { dataset, channel: status.channel }),
    ),
  );
}

function metricsOf(status: ConsumerStatus, now: number): Metric[] {
  const { counts, staged, sources = [] } = status;
  return [
    ['ready', 'Whether a version is being served.', Number(status.state === 'ready')],
    ['healthy', 'Whether the worker is within its staleness limit.', Number(status.healthy)],
    ['failing', 'Whether the last update failed.', Number(status.lastError !== undefined)],
    [
      'version_info',
      'The version that the application runs.',
      status.version ? 1 : undefined,
      { version: status.version },
    ],
    [
      'data_age_seconds',
      'The time since the version that the application runs was published.',
      secondsSince(status.publishedAt, now),
    ],
    ['staged_info', 'The version that waits for its cut-over.', staged ? 1 : undefined, { version: staged?.version }],
    ['sequence', 'The sequence number of the active release.', status.sequence],
    [
      'last_sync_timestamp_seconds',
      "When the worker last knew that it ran the channel's version; 0 if it has not since it started.",
      timestampSeconds(status.syncedAt) ?? 0,
    ],
    ['last_switch_timestamp_seconds', 'When the worker last switched.', timestampSeconds(status.switchedAt)],
    ['polls_total', 'Polls of the manifest.', counts.polls],
    ['errors_total', 'Failed polls, downloads and loads.', counts.errors],
    ['switches_total', 'Switches of version.', counts.switches],
    ['fetched_bytes_total', 'Content fetched from the store, before compression.', counts.fetchedBytes],
    [
      'on_fallback',
      "Whether the worker follows a mirror, because the dataset's own URL does not answer.",
      Number(status.fallback !== undefined),
    ],
    ...sources.flatMap(({ url, role, bytes, failures }): Metric[] => [
      ['source_bytes_total', 'Bytes downloaded from each source.', bytes, { role, url }],
      ['source_failures_total', 'Downloads that had to go on from another source.', failures, { role, url }],
    ]),
  ];
}
