import { shortId } from '@snapset/core/basics';
import { JOB, LIST } from '@snapset/core/options';
import type { ChannelSummary, ConfigureOptions, DatasetSummary } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { age, count, dueText, jobLine, size, table, time } from '../text';

export function addListCommands(program: Command, session: Session): void {
  define<[string], { check?: boolean }>(program, session, {
    usage: 'list <url>',
    answers: true,
    summary: 'List the datasets below a URL, with their owners, versions and workers',
    options: LIST,
    examples: ['snapset list s3://data', 'snapset list s3://data/models --check'],
    async action([url], { check, ...flags }) {
      const result = await library().listDatasets(url, { ...flags, signal: session.signal });
      const { datasets } = result;
      const head = ['DATASET', 'OWNER', 'VERSION', 'AGE', 'SIZE', 'WORKERS', 'NOTES'];
      session.result(result, () => table(head, datasets.map(rowOf)));
      const failure = check ? checkFailure(url, datasets) : undefined;
      if (failure) {
        session.log(`snapset: ${failure}`);
        session.exitCode = 1;
      } else if (datasets.length === 0 && !session.json) session.note(`There is no dataset at or below ${url}`);
    },
  });

  define<[string], ConfigureOptions>(program, session, {
    usage: 'configure <url>',
    summary: "Change a dataset's owner, or how often it is due, without publishing",
    options: JOB,
    examples: ['snapset configure s3://data/ranker --owner search --due-every 26h'],
    async action([url], flags) {
      const job = await library().configure(url, { ...flags, signal: session.signal });
      session.result(job, () => [jobLine(job) ?? 'The dataset has no owner, and is never due']);
    },
  });
}

/** A dataset that cannot be read may be overdue, and a check of a mistyped URL must not pass for ever. */
function checkFailure(url: string, datasets: DatasetSummary[]): string | undefined {
  if (datasets.length === 0) return `There is no dataset at or below ${url}. Check the URL.`;
  const overdue = datasets.filter((dataset) => dataset.overdue).length;
  const unreadable = datasets.filter(({ error }) => error).length;
  const findings = [
    overdue > 0 && `${count(overdue, 'dataset is', 'datasets are')} overdue`,
    unreadable > 0 && `${count(unreadable, 'dataset')} could not be read`,
  ].filter(Boolean);
  return findings.length > 0 ? `${findings.join(', and ')}.` : undefined;
}

function rowOf(dataset: DatasetSummary): (string | undefined)[] {
  const { name, owner, channel, version, publishedAt, bytes } = dataset;
  const onChannel = channel === 'latest' ? '' : ` (${channel})`;
  return [
    name || '.',
    owner,
    version && shortId(version) + onChannel,
    publishedAt && age(publishedAt),
    bytes === undefined ? undefined : size(bytes),
    workersText(dataset),
    notesOf(dataset).join('; '),
  ];
}

function workersText({ workers, error }: DatasetSummary): string | undefined {
  if (!workers) return error ? undefined : 'unknown';
  const present = Object.entries(workers).filter(([state, amount]) => amount > 0 && state !== 'stopped');
  return present.map(([state, amount]) => `${amount.toLocaleString('en-US')} ${state}`).join(', ') || 'none';
}

function notesOf(dataset: DatasetSummary): string[] {
  const { error, channels, mirrorOf } = dataset;
  return [
    error && `cannot be read: ${error.message}`,
    dueText(dataset),
    ...channels.flatMap(channelNotes),
    !error && channels.length === 0 ? 'no channels' : undefined,
    mirrorOf && `mirror of ${mirrorOf}`,
  ].filter((note) => note !== undefined);
}

function channelNotes({ name, rollout, pinned, held, scheduled }: ChannelSummary): (string | undefined)[] {
  return [
    rollout && `rollout to ${name} ${rollout}`,
    pinned && `${name} is pinned${held ? `, and ${shortId(held)} waits` : ''}`,
    scheduled && `${name} gets ${shortId(scheduled.version)} at ${time(scheduled.activateAt)}`,
  ];
}
