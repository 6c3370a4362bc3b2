import { type Metric, prometheusText, samplesOf, secondsSince, timestampSeconds } from '../runtime/prometheus';
import type { ChannelSummary, DatasetSummary, ListResult } from './list';

/** Prometheus's text for the datasets of a listing. Each has its owner as a label, by which an alert can be routed. */
export function listMetrics({ datasets }: ListResult, now: number): string {
  const total = samplesOf('snapset_', [['datasets', 'How many datasets there are.', datasets.length]], {});
  const each = datasets.flatMap((dataset) =>
    samplesOf('snapset_dataset_', datasetMetrics(dataset, now), { url: dataset.url, owner: dataset.owner }),
  );
  return prometheusText([...total, ...each]);
}

function datasetMetrics(dataset: DatasetSummary, now: number): Metric[] {
  const { problems, overdue, dueEveryMs, lastRunAt, workers = {}, channels } = dataset;
  const isReadable = !problems.includes('unreadable') && !problems.includes('workers_unknown');
  return [
    ['readable', "Whether the dataset and its workers' reports could be read.", Number(isReadable)],
    ['overdue', 'Whether no publish has run for the time that --due-every gave.', dueEveryMs && Number(overdue)],
    ['due_every_seconds', 'How often a publish has to run.', dueEveryMs && dueEveryMs / 1000],
    ['last_run_timestamp_seconds', 'When a publish last ran, changed or not.', timestampSeconds(lastRunAt)],
    ...Object.entries<number>(workers).map(
      ([state, count]): Metric => ['workers', 'How many reporting workers are in each state.', count, { state }],
    ),
    ...channels.flatMap((channel) => channelMetrics(channel, now)),
  ];
}

function channelMetrics(channel: ChannelSummary, now: number): Metric[] {
  const { name, version, publishedAt, bytes, rollout, pinned } = channel;
  const labels = { channel: name };
  return [
    ['version_info', 'The version that the channel serves.', version ? 1 : undefined, { ...labels, version }],
    ['age_seconds', "The time since the channel's version was published.", secondsSince(publishedAt, now), labels],
    ['size_bytes', "The size of the files of the channel's version.", bytes, labels],
    ['pinned', 'Whether the channel is pinned, so that no publish goes live.', Number(pinned !== undefined), labels],
    ['rollout_running', 'Whether a rollout is making progress.', Number(rollout === 'running'), labels],
    ['rollout_stalled', 'Whether the command of a running rollout has died.', Number(rollout === 'stalled'), labels],
    ['rollout_failed', 'Whether a rollout failed, with no release since.', Number(rollout === 'failed'), labels],
  ];
}
