import { hasCode, quote } from '../errors';
import type { EndedDraft, Manifest } from '../format/manifest';
import { standingOf } from '../manifest/channels';
import type { Dataset } from '../manifest/dataset';
import { claimedDraft, endedDraft, notOpen, openDrafts } from '../manifest/drafts';
import { tipOf, versionWithId } from '../manifest/lookup';
import { publishContent } from '../publish/publish';
import type { PublishResult } from '../publish/result';
import { resolveTags } from '../release/tag-references';
import { noTransfer } from '../transfer/write/prefix-writer';
import { hashOfOmitted } from './choose-parts';
import { draftContent } from './draft-content';
import { type CommitDraftOptions, type CommitSettings, parseCommitOptions } from './options';
import { hashOfReceipts } from './receipts';

const BY_COUNT_WARNING =
  'A commit by count takes the first attempt at each part, so it can mix two runs of a job. ' +
  'Commit with the receipts that `draft add` gives instead';

export async function commitDraft(dataset: Dataset, options: CommitDraftOptions): Promise<PublishResult> {
  const given = parseCommitOptions(options);
  const { signal } = given;
  const { runtime } = dataset;
  dataset.objects.assertWritable();
  const before = (await dataset.read(signal))?.manifest;
  const draft = openDrafts(before, runtime.now()).find(({ id }) => id === given.draft);
  if (!draft) return asRepetition(before, runtime.now(), given);

  const terms = { channel: given.channel ?? draft.channel, layout: draft.layout, full: draft.full ?? false };
  const settings = await resolveTags(dataset, before, { ...given, ...terms }, []);
  try {
    const content = draftContent(dataset.objects, draft, settings, before);
    const result = await publishContent(dataset, content, settings);
    if (!given.receipts) result.warnings.push(BY_COUNT_WARNING);
    // What it copied from the parts, the shared layout would copy too.
    return { ...result, suggestion: undefined };
  } catch (error) {
    if (hasCode(error, 'aborted', 'outcome_unknown')) throw error;
    // Another commit, an abort or a collector may have taken the parts away under it.
    const after = (await dataset.readOnce(signal).catch(() => undefined))?.manifest;
    if (!after || claimedDraft(after, draft.id)) throw error;
    return asRepetition(after, runtime.now(), given);
  }
}

/** The same commit again moves nothing, whatever has happened to its channel since. */
function asRepetition(manifest: Manifest | undefined, now: number, settings: CommitSettings): PublishResult {
  const commit = endedDraft(manifest, settings.draft)?.commit;
  const isSame = commit && hasSameParts(commit, settings) && commit.channel === (settings.channel ?? commit.channel);
  if (!manifest || !isSame) throw notOpen(manifest, settings.draft);
  const { version, channel, files, bytes } = commit;
  const layout = commit.isDelta ? 'delta' : commit.layout;
  const standing = standingOf(manifest, now, channel, version);
  const hasMovedOn = tipOf(manifest, channel, version)?.id !== version;
  return {
    version,
    changed: false,
    prefix: versionWithId(manifest, version)?.prefix,
    channel,
    ...standing,
    layout,
    files,
    bytes,
    newBytes: 0,
    changes: { added: 0, changed: 0, removed: 0 },
    ...noTransfer(),
    dryRun: settings.dryRun,
    warnings: hasMovedOn
      ? [`The draft was committed before, and the channel ${quote(channel)} has moved on since`]
      : [],
  };
}

function hasSameParts(commit: NonNullable<EndedDraft['commit']>, { parts, omit, receipts }: CommitSettings): boolean {
  if (parts !== undefined && parts !== commit.parts) return false;
  if (receipts) return commit.receipts === hashOfReceipts(receipts.map(({ text }) => text));
  return commit.omitted === hashOfOmitted(omit);
}
