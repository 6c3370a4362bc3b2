import { quote } from '../errors';
import { diffTrees } from '../format/diff';
import { shortId } from '../format/keys';
import { channelOf } from '../format/manifest';
import { runningRollout } from '../format/rollout';
import { filesOf, newBytes, totalsOf } from '../format/tree';
import type { Layout } from '../format/version-index';
import type { GcResult } from '../gc/collect';
import { type Standing, standingOf } from '../manifest/channels';
import { commandHint } from '../manifest/command-hint';
import { fullnessWarnings } from '../manifest/room';
import { postponementWarnings } from '../manifest/side-effects';
import type { Transfer } from '../transfer/write/prefix-writer';
import { removalTest } from './compose';
import type { PublishSettings } from './options';
import type { Outcome } from './publication';
import type { Download } from './write-version';

/** From here on they take longer than the rest of a small publish. */
const MANY_COPIES = 32;

export interface PublishResult extends Standing, Transfer {
  /** The version's id. */
  version: string;
  /** False if the channel had this version already, whole. */
  changed: boolean;
  /** Relative to the dataset. Absent from a dry run that would upload. */
  prefix?: string;
  channel: string;
  /** The channel's version before. */
  previous?: string;
  layout: Layout;
  files: number;
  bytes: number;
  /** Content that the previous version did not have, before compression. */
  newBytes: number;
  /** Counts of files against the previous version. */
  changes: { added: number; changed: number; removed: number };
  /** Absent if nothing was uploaded. */
  download?: Download;
  /** Another way to publish, if it would be much cheaper. */
  suggestion?: string;
  dryRun: boolean;
  gc?: GcResult;
  warnings: string[];
}

/** The other channels that still use the prefix which a repair, or a --full of the same content, has replaced. */
function leftBehind({ manifest, previous, tree, prefix }: Outcome): string[] {
  if (previous?.id !== tree.id || !prefix || prefix === previous.prefix) return [];
  return Object.entries(manifest?.channels ?? {})
    .filter(([, { release }]) => release.prefix === previous.prefix)
    .map(([name]) => name);
}

function suggestionFor({ layout, transfer }: Outcome): string | undefined {
  const { copiedObjects, uploadedObjects } = transfer;
  if (layout !== 'packed' || copiedObjects < Math.max(MANY_COPIES, 4 * uploadedObjects)) return undefined;
  return `Most of this publish was copying ${copiedObjects} unchanged packs, which --layout shared would leave in place`;
}

/** The stable version is "unchanged" during a rollout, but whoever publishes it may mean the channel to stay on it. */
function rolloutWarnings({ changed, manifest, tree }: Outcome, channel: string): string[] {
  const rollout = runningRollout(channelOf(manifest, channel));
  if (changed || rollout?.stable.version !== tree.id) return [];
  return [
    `The rollout of ${shortId(rollout.release.version)} will replace this version if it succeeds. ` +
      `To stay on this version, run ${commandHint('rollback', { channel })}`,
  ];
}

export function resultOf(outcome: Outcome, now: number, { channel, dryRun, remove }: PublishSettings): PublishResult {
  const { tree, previousIndex, manifest } = outcome;
  const before = previousIndex?.entries ?? [];
  const { added, changed, removed } = diffTrees(filesOf(before), filesOf(tree.entries));
  const patched = outcome.patched?.entries ?? [];
  const unmatched = remove.filter((pattern) => {
    const matches = removalTest([pattern]);
    return !patched.some(({ path }) => matches(path));
  });
  return {
    version: tree.id,
    changed: outcome.changed,
    prefix: outcome.prefix,
    channel,
    previous: outcome.previous?.id,
    ...standingOf(manifest, now, channel, tree.id),
    layout: outcome.layout,
    ...totalsOf(tree.entries),
    newBytes: newBytes(tree, previousIndex ?? outcome.patched),
    changes: { added: added.length, changed: changed.length, removed: removed.length },
    ...outcome.transfer,
    download: outcome.download,
    suggestion: suggestionFor(outcome),
    dryRun,
    warnings: [
      ...unmatched.map((pattern) => `--remove ${quote(pattern)} matched nothing`),
      ...leftBehind(outcome).map(
        (name) => `The channel ${quote(name)} still names the old copy of this version: promote it again`,
      ),
      ...rolloutWarnings(outcome, channel),
      ...(manifest ? [...postponementWarnings(manifest, channel, now), ...fullnessWarnings(manifest)] : []),
    ],
  };
}
