import { commandHint, quote, shortId } from '@snapset/core/basics';
import { UI, WAIT } from '@snapset/core/options';
import type { ChannelInfo, DatasetStatus, RolloutInfo, WaitOptions, WorkerStatus } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { count, duration, jobLine, labelText, placesOf, size, table, time, waitingText } from '../text';

const MAX_PARTS_SHOWN = 20;
const MAX_FAILURES_SHOWN = 20;

export function addStatusCommands(program: Command, session: Session): void {
  const { signal } = session;

  define<[string]>(program, session, {
    usage: 'status <url>',
    answers: true,
    summary: 'Show the channels, the retained versions, the open drafts and the workers',
    examples: ['snapset status s3://data/ranker'],
    action: async ([url], flags) => session.result(await library().status(url, { ...flags, signal }), statusLines),
  });

  define<[string], { listen?: string }>(program, session, {
    usage: 'ui <url>',
    answers: true,
    summary: 'Serve a read-only page and Prometheus metrics for the datasets at or below a URL, until stopped',
    options: UI,
    examples: ['snapset ui s3://data/ranker', 'snapset ui s3://data --listen 8080'],
    async action([url], { listen = '0', ...flags }) {
      const server = await library().serveUi(url, listen, flags);
      session.listening(server.url);
      await session.untilStopped();
      await server.close();
    },
  });

  define<[string], WaitOptions>(program, session, {
    usage: 'wait <url>',
    summary: "Wait until every reporting worker runs the channel's version",
    options: WAIT,
    examples: ['snapset wait s3://data/ranker --channel canary --consumers 3 --timeout 5m'],
    async action([url], flags) {
      let shown = '';
      const onUpdate: WaitOptions['onUpdate'] = (progress) => {
        const { version, ready, laggards } = progress;
        session.callbacks.onUpdate?.(progress);
        const live = ready.length + laggards.length;
        const line =
          live === 0 ? 'No worker reports yet' : `${ready.length} of ${count(live, 'worker')} on ${shortId(version)}`;
        if (line !== shown) session.note(line);
        shown = line;
      };
      const result = await library().wait(url, { ...flags, signal, onUpdate });
      session.warn(
        (result.failing ?? []).map(({ name, error }) => `${quote(name)} runs it, but reports: ${error?.message}`),
      );
      session.result(result, ({ channel, version, ready }) => [
        `The fleet of ${channel} runs ${shortId(version)}: ${count(ready.length, 'worker')}`,
      ]);
    },
  });
}

/** `--json` has them all. */
function partsText(names: string[]): string {
  const shown = names.length > MAX_PARTS_SHOWN ? [...names.slice(0, MAX_PARTS_SHOWN), '…'] : names;
  return names.length === 0 ? 'none yet' : `${names.length}: ${shown.join(', ')}`;
}

function sourcesText({ sources = [], fallback }: WorkerStatus): string {
  const each = sources.map(
    ({ role, bytes, failures }) => `${role} ${size(bytes)}${failures > 0 ? ` (${count(failures, 'failure')})` : ''}`,
  );
  return [...each, ...(fallback ? [`fell back to ${fallback}`] : [])].join(', ');
}

function channelNotes({ pinned, held, scheduled, postponed, signedBy, rollout }: ChannelInfo): string {
  const isRollingOut = rollout?.state === 'running';
  return [
    isRollingOut && `rolling out ${shortId(rollout.version)}${rollout.isStalled ? ' (stalled)' : ''}`,
    pinned && `pinned by ${pinned.by}`,
    held && `${shortId(held)} waits for ${isRollingOut ? 'the rollout' : 'unpin'}`,
    scheduled && `${shortId(scheduled.version)} at ${time(scheduled.activateAt)}`,
    postponed && `postponed ${count(postponed, 'time')}`,
    signedBy && `signed by ${signedBy}`,
  ]
    .filter(Boolean)
    .join('; ');
}

function failureLines({ failures, unnamedFailures }: RolloutInfo): string[] {
  const hidden = failures.length - MAX_FAILURES_SHOWN;
  return [
    ...failures.slice(0, MAX_FAILURES_SHOWN).map(({ worker, problem }) => `  ${worker}: ${problem}`),
    ...(hidden > 0 ? [`  And ${hidden} more, which --json lists`] : []),
    ...(unnamedFailures ? [`  And ${unnamedFailures} more, whose names were not kept`] : []),
  ];
}

function rolloutLines({ name, rollout }: ChannelInfo, isMirror: boolean): string[] {
  if (!rollout) return [];
  const { version, stable, state, wave, waves, startedAt, by, ended, afterwards, isStalled, heardAt } = rollout;
  const title = `Rollout of ${shortId(version)} to ${name}, from ${shortId(stable)}`;
  if (ended) {
    const outcome = `${title}: ${state} at ${time(ended.at)} (${ended.by})`;
    return [
      afterwards ? `${outcome}, and later ${afterwards}` : `${outcome}. ${ended.reason}`,
      ...failureLines(rollout),
    ];
  }
  const silence = heardAt
    ? `has not reported since ${time(heardAt)}`
    : 'has left no report here, and seems to have stopped';
  const activity = isStalled
    ? `Its \`snapset rollout\` command ${silence}. Run it again to resume, or end the rollout with ${commandHint('rollback', { channel: name })}`
    : waitingText(rollout);
  const rows = waves.map(({ size, openedAt, workers }, at) => [
    String(at + 1),
    size,
    openedAt && time(openedAt),
    ...[workers?.ready, workers?.updating, workers?.failing].map((amount) => amount?.toString()),
  ]);
  return [
    `${title}: ${isStalled ? 'stalled' : 'running'}, in wave ${wave} of ${waves.length}; begun at ${time(startedAt)} by ${by}`,
    ...(activity ? [activity] : []),
    ...(isMirror ? ["This is the origin's rollout, as it was when the mirror last changed"] : []),
    ...table(['WAVE', 'SIZE', 'OPENED', 'READY', 'UPDATING', 'FAILING'], rows),
    ...failureLines(rollout),
  ];
}

function statusLines({
  url,
  manifest,
  manifestSize,
  layout,
  storedBytes,
  tags,
  mirrorOf,
  mirrors = [],
  policy,
  channels,
  versions,
  claims,
  drafts = [],
  workers = [],
  warnings = [],
  ...job
}: DatasetStatus): string[] {
  const id = (version: string | undefined): string | undefined => version && shortId(version);
  const fullness = manifestSize && `${Math.floor((100 * manifestSize.bytes) / manifestSize.maxBytes)}% full`;
  const ofTags = tags ? ` and ${count(tags.count, 'tag')}. ${size(tags.storedBytes)} of that is under tags/` : '';
  const sections = [
    [
      `${url} (${layout} layout, manifest in ${manifest} and ${fullness}, keep ${policy.keep}, grace ${duration(policy.graceMs)})`,
      ...(storedBytes === undefined
        ? []
        : [`Stores ${size(storedBytes)} for ${count(versions.length, 'version')}${ofTags}`]),
      ...[jobLine(job)].filter((line) => line !== undefined),
      ...(mirrorOf ? [`A read-only mirror of ${mirrorOf.url}, last changed at ${time(mirrorOf.mirroredAt)}`] : []),
    ],
    warnings.map((warning) => `Warning: ${warning}`),
    table(
      ['CHANNEL', 'VERSION', 'SEQUENCE', 'NOTES', 'FILES AT'],
      channels.map((channel) => [
        channel.name,
        id(channel.version),
        String(channel.sequence),
        channelNotes(channel),
        channel.filesUrl,
      ]),
    ),
    ...channels.map((channel) => rolloutLines(channel, mirrorOf !== undefined)),
    table(
      ['VERSION', 'CREATED', 'FILES', 'SIZE', 'CHANNELS', 'RETAINED BY', 'MESSAGE', 'LABELS'],
      versions.map((each) => [
        id(each.version),
        time(each.createdAt),
        String(each.files),
        size(each.bytes),
        placesOf(each, channels).join(', '),
        each.retainedBy ?? 'nothing',
        each.message,
        labelText(each.labels),
      ]),
    ),
    table(
      ['CLAIM', 'BY', 'EXPIRES'],
      claims.map(({ prefix, by, expiresAt }) => [id(prefix.split('/')[1]), by, time(expiresAt)]),
    ),
    table(
      ['DRAFT', 'CHANNEL', 'BY', 'EXPIRES', 'PARTS'],
      drafts.map(({ draft, channel, by, expiresAt, parts }) => [
        draft,
        channel,
        by,
        time(expiresAt),
        parts && partsText(parts),
      ]),
    ),
    table(
      ['MIRROR', 'STATE', 'MIRRORED'],
      mirrors.map((each) => [each.url, each.isCurrent ? 'current' : 'behind', time(each.mirroredAt)]),
    ),
    table(
      ['WORKER', 'CHANNEL', 'STATE', 'VERSION', 'STAGED', 'WAVE', 'REPORTED', 'DOWNLOADED', 'ERROR'],
      workers.map((each) => [
        each.name,
        each.channel || '(fixed version)',
        each.state,
        id(each.version),
        id(each.staged),
        each.wave?.toString(),
        time(each.reportedAt),
        sourcesText(each),
        each.error?.message,
      ]),
    ),
  ];
  return sections.filter((lines) => lines.length > 0).flatMap((lines, at) => (at === 0 ? lines : ['', ...lines]));
}
