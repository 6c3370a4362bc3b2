import { invalidInput, shortId } from '@snapset/core/basics';
import type * as snapset from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { ACT, ACTIVATION, CHANNEL, WHO_AND_WHY } from '../shared-flags';
import { time } from '../text';

export function addReleaseCommands(program: Command, session: Session): void {
  const { signal } = session;
  const pinNote = ({ pinned, rollingOut }: snapset.ReleaseResult): string =>
    rollingOut ? `, and is rolling out ${shortId(rollingOut)}` : pinned ? ', pinned' : '';
  const show = (result: snapset.ReleaseResult, line: (channel: string, id: string) => string): void => {
    session.warn(result.warnings);
    session.result(result, ({ channel, version, changed }) => [
      changed ? line(channel, shortId(version)) : `Unchanged: ${channel} has ${shortId(version)}${pinNote(result)}`,
      whyNotLive(result),
    ]);
  };

  define<[string, string], snapset.PromoteOptions>(program, session, {
    usage: 'promote <url> <version>',
    summary: 'Point a channel at a version that is already published',
    flags: [
      ['--to <channel>', 'the channel to move (required)'],
      ['--expect <version>', 'go ahead only if that channel has this version, or "none"'],
      ...ACT,
      ...ACTIVATION,
    ],
    examples: ['snapset promote s3://data/ranker canary --to latest --activate-in 5m'],
    async action([url, version], flags) {
      if (flags.to === undefined) throw invalidInput('No channel to promote to was given', 'Add --to CHANNEL.');
      show(
        await library().promote(url, version, { ...flags, signal }),
        (channel, id) => `Promoted ${id} to ${channel}`,
      );
    },
  });

  define<[string, string?], snapset.RollbackOptions>(program, session, {
    usage: 'rollback <url> [version]',
    summary: 'Return a channel to its previous version, or a named one; this aborts a rollout',
    flags: [
      CHANNEL,
      ['--pin', 'and pin it, so that the next publish does not undo this'],
      ['--expect <version>', 'go ahead only if this is the version to be withdrawn'],
      ...ACT,
    ],
    examples: ['snapset rollback s3://data/ranker --pin -m "scores look wrong"'],
    async action([url, version], flags) {
      const result = await library().rollback(url, { ...flags, version, signal });
      show(result, (channel, id) => `Rolled ${channel} back to ${id}${pinNote(result)}`);
    },
  });

  define<[string], snapset.ChannelOptions>(program, session, {
    usage: 'pin <url>',
    summary: 'Hold a channel still: publishes are recorded, and wait for unpin',
    flags: [CHANNEL, ...ACT],
    examples: ['snapset pin s3://data/ranker -m "change freeze"'],
    action: async ([url], flags) =>
      show(await library().pin(url, { ...flags, signal }), (channel, id) => `Pinned ${channel} at ${id}`),
  });

  define<[string], snapset.ChannelOptions>(program, session, {
    usage: 'unpin <url>',
    summary: 'Lift a pin, and release the newest version published meanwhile',
    flags: [CHANNEL, ...ACT],
    examples: ['snapset unpin s3://data/ranker'],
    action: async ([url], flags) =>
      show(await library().unpin(url, { ...flags, signal }), (channel, id) => `Unpinned ${channel}; it has ${id}`),
  });

  define<[string, string]>(program, session, {
    usage: 'remove-channel <url> <channel>',
    summary: 'Remove a channel; its workers keep the version that they have',
    flags: WHO_AND_WHY,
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
  if (activateAt) return `Not live yet: workers switch at ${time(activateAt)}, unless you promote its id before then`;
  return pinned
    ? `Not live: ${channel} is pinned. \`snapset status\` shows what \`snapset unpin\` would release.`
    : undefined;
}
