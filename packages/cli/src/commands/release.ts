import { invalidInput, shortId } from '@snapset/core/basics';
import { PIN, PROMOTE, ROLLBACK, UNPIN, WHO_AND_WHY } from '@snapset/core/options';
import type * as snapset from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { time } from '../text';

const MAX_CHANNELS_NAMED = 10;

export function addReleaseCommands(program: Command, session: Session): void {
  const { signal } = session;
  const pinNote = ({ pinned, rollingOut }: snapset.ReleaseResult): string =>
    rollingOut ? `, and is rolling out ${shortId(rollingOut)}` : pinned ? ', pinned' : '';
  const show = (result: snapset.ReleaseResult, line: (channel: string, id: string) => string, note?: string): void => {
    session.warn(result.warnings);
    session.result(result, ({ channel, version, changed }) => [
      changed ? line(channel, shortId(version)) : `Unchanged: ${channel} has ${shortId(version)}${pinNote(result)}`,
      note,
      result.discarded && `Discarded ${shortId(result.discarded)}, which was waiting`,
      whyNotLive(result),
    ]);
  };

  define<[string, string], snapset.PromoteOptions>(program, session, {
    usage: 'promote <url> <version>',
    summary: 'Point a channel at a version that is already published',
    options: PROMOTE,
    examples: ['snapset promote s3://data/ranker canary --to latest --activate-in 5m'],
    async action([url, version], flags) {
      if (flags.to === undefined) throw invalidInput('No channel to promote to was given', 'Add --to CHANNEL.');
      const result = await library().promote(url, version, { ...flags, signal });
      const note = result.created ? await newChannelNote(url, result.channel, { ...flags, signal }) : undefined;
      const isAgain = flags.again && result.previous === result.version;
      const done = (channel: string, id: string): string =>
        isAgain
          ? `Released ${id} on ${channel} again, so workers that gave it up will retry`
          : `Promoted ${id} to ${channel}`;
      show(result, done, note);
    },
  });

  define<[string, string?], snapset.RollbackOptions>(program, session, {
    usage: 'rollback <url> [version]',
    summary: 'Return a channel to its previous version, or a named one; this aborts a rollout',
    options: ROLLBACK,
    examples: ['snapset rollback s3://data/ranker --pin -m "scores look wrong"'],
    async action([url, version], flags) {
      const result = await library().rollback(url, { ...flags, version, signal });
      show(result, (channel, id) => `Rolled ${channel} back to ${id}${pinNote(result)}`);
    },
  });

  define<[string], snapset.ChannelOptions>(program, session, {
    usage: 'pin <url>',
    summary: 'Hold a channel still: publishes are recorded, and wait for unpin',
    options: PIN,
    examples: ['snapset pin s3://data/ranker -m "change freeze"'],
    action: async ([url], flags) =>
      show(await library().pin(url, { ...flags, signal }), (channel, id) => `Pinned ${channel} at ${id}`),
  });

  define<[string], snapset.UnpinOptions>(program, session, {
    usage: 'unpin <url>',
    summary: 'Lift a pin, and release the newest version published meanwhile',
    options: UNPIN,
    examples: ['snapset unpin s3://data/ranker'],
    action: async ([url], flags) =>
      show(await library().unpin(url, { ...flags, signal }), (channel, id) => `Unpinned ${channel}; it has ${id}`),
  });

  define<[string, string]>(program, session, {
    usage: 'remove-channel <url> <channel>',
    summary: 'Remove a channel; its workers keep the version that they have',
    options: WHO_AND_WHY,
    examples: ['snapset remove-channel s3://data/ranker canary'],
    action: async ([url, name], flags) =>
      show(
        await library().removeChannel(url, name, { ...flags, signal }),
        (channel, id) => `Removed ${channel}, which had ${id}`,
      ),
  });

  define<[string]>(program, session, {
    usage: 'keygen <path>',
    summary: 'Write an Ed25519 key pair to <path> and <path>.pub',
    local: true,
    examples: ['snapset keygen release.key'],
    async action([path]) {
      session.result(await library().keygen(path), ({ privateKeyPath, publicKeyPath, fingerprint }) => [
        `Wrote ${privateKeyPath} for --sign and ${publicKeyPath} for --trust (fingerprint ${fingerprint})`,
      ]);
    },
  });
}

/** A misspelt name makes a channel that no worker follows. The other names make that easy to see. */
async function newChannelNote(
  url: string,
  channel: string,
  options: snapset.ConnectionOptions & snapset.CallOptions,
): Promise<string> {
  // The promotion has happened, so a failure to read the names must not fail the command.
  const names = await library()
    .channelNames(url, options)
    .catch(() => []);
  const others = names.filter((name) => name !== channel);
  const more = others.length > MAX_CHANNELS_NAMED ? ` and ${others.length - MAX_CHANNELS_NAMED} more` : '';
  const list = others.length > 0 ? `. Other channels: ${others.slice(0, MAX_CHANNELS_NAMED).join(', ')}${more}` : '';
  return `The channel ${channel} is new${list}`;
}

export function whyNotLive({
  live,
  pinned,
  activateAt,
  rollingOut,
  channel,
  version,
}: snapset.Standing & { channel: string; version: string }): string | undefined {
  if (live) return undefined;
  if (rollingOut === version) return `Not live on every worker yet: ${channel} is rolling it out`;
  if (rollingOut)
    return `Not live: ${channel} is rolling out ${shortId(rollingOut)}. This is held until that succeeds.`;
  if (activateAt) return `Not live yet: workers switch at ${time(activateAt)}. To switch now, promote it by its id.`;
  return pinned
    ? `Not live: ${channel} is pinned. \`snapset status\` shows what \`snapset unpin\` would release.`
    : undefined;
}
