import { hasCode } from '../errors';
import { isoTime, type Manifest, type Version } from '../format/manifest';
import { type Tree, totalsOf } from '../format/tree';
import type { Layout, VersionIndex } from '../format/version-index';
import { withClaimedPrefix } from '../gc/claimed-prefix';
import { assertCanMove } from '../manifest/channels';
import { type ClaimLost, commitClaim, type LenderLost } from '../manifest/claims';
import { type Collected, isAnyCollected, mayMeanMissing, unlessCollected } from '../manifest/collected';
import { emptyManifest } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { assertExpected } from '../manifest/expect';
import { withJob } from '../manifest/job';
import { namedBase, tipOf, versionWithId } from '../manifest/lookup';
import { assertWorkersCanRead } from '../manifest/older-workers';
import { chooseBase } from '../manifest/purges';
import { baseWarnings } from '../manifest/side-effects';
import { type Change, swapManifest } from '../manifest/swap';
import { both } from '../runtime/concurrency';
import { RETRY_LIMITS } from '../runtime/retries';
import { PackCache } from '../transfer/write/pack-cache';
import { noTransfer, type Transfer } from '../transfer/write/prefix-writer';
import {
  actOf,
  assertMayPatch,
  baselessPatchWarnings,
  needsReleaseAgain,
  patchBases,
  release,
  withRemembered,
} from './commit';
import { type Content, type Destination, hasDescription, type ReadContent } from './content';
import { DeltaWriter } from './deltas/delta-writer';
import { EarlierVersions } from './earlier-versions';
import { assertStorableAsFiles } from './file-objects';
import { packsToKeep } from './full-copy';
import type { PublishSettings } from './options';
import { deltaBases, updateBases } from './update-bases';
import { assertSizeIsPlausible, runValidators } from './validators';
import { type Download, writeVersion } from './write-version';

/** A version's entry and its log entry, without the message and the labels. */
export const COMMIT_BYTES = 2600;

/** What was built on the channel's version is out of date. */
export type ChannelMoved = 'channel moved';

export interface Outcome {
  tree: Tree;
  layout: Layout;
  /** The channel's version before, and its index if that could be read. */
  previous: Version | undefined;
  previousIndex: VersionIndex | undefined;
  /** The version that a patch was laid over. */
  patched: Tree | undefined;
  changed: boolean;
  prefix: string | undefined;
  manifest: Manifest | undefined;
  transfer: Transfer;
  download?: Download;
}

type Bases = { named: Version | undefined; under: Version | undefined };

/** Why an attempt has to start over. `base purged`: the packs that it carried over may hold purged bytes. */
export type Restart = ChannelMoved | ClaimLost | LenderLost | 'base purged';

/** One attempt to publish some content, against the manifest as it is now. */
export class Publication {
  private readonly earlier: EarlierVersions;

  constructor(
    private readonly dataset: Dataset,
    private readonly readContent: ReadContent,
    private readonly settings: PublishSettings,
    /** The id for a dataset that is about to be created. */
    private readonly newDatasetId: string | undefined,
    /** Shared by all attempts: even one that is given up may have had to make room in the manifest. */
    private readonly warnings: string[],
  ) {
    this.earlier = new EarlierVersions(dataset.objects, warnings, settings.signal);
  }

  async run({ isFirst }: { isFirst: boolean }): Promise<Outcome | Restart | Collected> {
    const { dataset, settings } = this;
    const reading = isFirst ? dataset.readUnlessJustRead(settings.signal) : dataset.readForWriting(settings.signal);
    const manifest = (await reading)?.manifest;
    assertExpected(manifest, dataset.runtime.now(), settings);
    const named = namedBase(manifest, settings.base, dataset.runtime.now());
    const under = named ?? tipOf(manifest, settings.channel);
    const read = [under, tipOf(manifest, settings.channel), ...updateBases(manifest, settings.channel, named)];
    return unlessCollected(dataset, read, settings.signal, () => this.buildOn(manifest, { named, under }));
  }

  /** `named` is the version that `--base` names, and `under` is what a patch is laid over. */
  private async buildOn(manifest: Manifest | undefined, { named, under }: Bases): Promise<Outcome | Restart> {
    const { dataset, settings, earlier } = this;
    if (settings.patch && manifest && under) assertMayPatch(manifest, under, settings);
    const content = await this.readContent(under, earlier, manifest);
    const { tree } = content;
    const previous = settings.patch && !named ? under : tipOf(manifest, settings.channel, tree.id);
    const layout = settings.layout ?? manifest?.layout ?? 'packed';
    if (layout === 'files') assertStorableAsFiles(dataset.objects, tree);

    const isSame = previous?.id === tree.id && !settings.full;
    const same = isSame ? await earlier.copySourceIfReadable(previous, tree.id) : undefined;
    const previousIndex = (await earlier.openIfReadable(previous, tree.id))?.index;
    const outcome = {
      tree,
      layout,
      previous,
      previousIndex,
      patched: content.patched,
      manifest,
      transfer: noTransfer(),
    };
    this.warnings.push(...baselessPatchWarnings(manifest, settings));

    const isIntact = same?.index.layout === layout && same.index.objects.every(same.isPresent);
    if (manifest && previous && isIntact && hasDescription(previous, content)) {
      await content.confirm?.(settings.signal);
      const left = await this.leaveUnchanged(content, manifest, previous);
      return left === 'channel moved' ? left : { ...outcome, prefix: previous.prefix, ...left };
    }
    assertCanMove(manifest, actOf(settings));
    assertSizeIsPlausible(totalsOf(tree.entries), previous, settings);
    await assertWorkersCanRead(dataset, manifest, layout, settings.signal);
    if (!settings.full) this.warnings.push(...baseWarnings(manifest, named));
    if (settings.dryRun) return { ...outcome, changed: true, prefix: undefined };
    const preferred = [isSame ? previous : manifest && versionWithId(manifest, tree.id), named, previous];
    const relative = manifest && !settings.full ? chooseBase(manifest, preferred, named) : undefined;
    const base = content.builtOn ? undefined : await earlier.copySourceIfReadable(relative, tree.id);
    const wantsFullCopy = layout === 'delta' && settings.deltas && base && relative;
    const fullCopy = wantsFullCopy ? await earlier.fullCopyAfter(relative, tree.id) : undefined;
    return this.upload(content, outcome, { named, under, base, fullCopy, ...content.builtOn });
  }

  /** Claims a prefix, fills it and commits it. */
  private async upload(
    content: Content,
    outcome: Omit<Outcome, 'changed' | 'prefix'>,
    { named, under, base, fullCopy }: Bases & Pick<Destination, 'base' | 'fullCopy'>,
  ): Promise<Outcome | Restart> {
    const { dataset, settings, earlier, warnings } = this;
    const { tree, layout, previous, manifest } = outcome;
    const bases = [manifest, settings.channel, named ?? content.namedBase] as const;
    const updateFrom = await earlier.openAll(updateBases(...bases), tree.id);
    // A delta can give away the bytes that it replaces, so a purge has none.
    const wanted = settings.deltas && !settings.full ? deltaBases(...bases).filter(({ id }) => id !== tree.id) : [];
    const olds = await earlier.openAll(wanted, tree.id);
    const cache = PackCache.at(dataset.objects, {
      source: content.source,
      line: [settings.channel],
      maxBytes: settings.cacheSize,
    });
    if (settings.full) await cache?.forgetDataset();
    const { by, signal } = settings;
    const { message, labels, signatures = [] } = content.description ?? { ...settings, signatures: [] };
    const initial = this.initialManifest(layout);
    // A full manifest should refuse the claim, and not the commit after an hour's upload.
    const room = COMMIT_BYTES + Buffer.byteLength(JSON.stringify([message, labels]));
    const claimant = { id: tree.id, by, size: content.workAgainst(base?.index), initial, signal, room, warnings };
    return withClaimedPrefix(dataset, claimant, async (writer, signal) => {
      const deltas = olds.map((old) => new DeltaWriter({ tree, writer }, old, warnings));
      writer.cache = layout === 'delta' && settings.deltas ? cache : undefined;
      // The commit's read of the manifest, ahead of time. If it fails, the commit finds out for itself.
      const readAhead = (signal: AbortSignal): Promise<unknown> => dataset.readOnce(signal).catch(() => {});
      const confirm = (signal: AbortSignal): Promise<unknown> =>
        both(signal, readAhead, async (signal) => content.confirm?.(signal));
      const destination = { layout, writer, base, fullCopy, deltas, warnings, signal };
      const { index, stored, download } = await writeVersion(content, destination, {
        updateFrom: updateFrom.map(({ index }) => index),
        confirm,
      });
      if (writer.copyRefusal)
        warnings.push(`Copying inside the store failed, so everything was uploaded: ${writer.copyRefusal}`);
      const { prefix, transfer } = writer;
      const createdAt = isoTime(dataset.runtime.now());
      const version = {
        id: tree.id,
        prefix,
        layout,
        ...stored,
        ...totalsOf(tree.entries),
        createdAt,
        by,
        message,
        labels,
        signatures,
        patchOf: settings.patch && manifest && under ? patchBases(manifest, under, settings) : undefined,
      };
      // Check again, since an old worker may have started during the upload.
      await assertWorkersCanRead(dataset, manifest, layout, signal);
      const mayHoldOldBytes = stored.deltas !== undefined || (base && layout !== 'files' && !content.conclude);
      const purgesSeen = mayHoldOldBytes ? (manifest?.purges ?? 0) : undefined;
      const committed = await this.validateAndCommit(content, version, index, { builtOn: previous, purgesSeen });
      if (typeof committed === 'string') return committed;
      await cache?.keepOnly(writer.cache ? packsToKeep(index, fullCopy) : []);
      return { ...outcome, changed: true, prefix, manifest: committed, transfer, download };
    });
  }

  /** It has the job's settings from the start, so that a job whose every publish fails becomes overdue too. */
  private initialManifest(layout: Layout): Manifest | undefined {
    if (this.newDatasetId === undefined) return undefined;
    return withJob(emptyManifest(this.newDatasetId, layout), this.dataset.runtime.now(), this.settings);
  }

  /** Uploads nothing, but a new key, time or setting still has to be recorded, and so does the run of a job that is due. */
  private async leaveUnchanged(
    { conclude }: Content,
    read: Manifest,
    version: Version,
  ): Promise<{ changed: boolean; manifest: Manifest } | ChannelMoved> {
    const { settings } = this;
    const readAt = this.dataset.runtime.now();
    let changed = needsReleaseAgain(read, readAt, settings);
    const hasNoNews = !changed && !conclude && withRemembered(read, readAt, settings) === read;
    if (settings.dryRun || hasNoNews) return { changed, manifest: read };
    const manifest = await this.swap((found, now, warnings): Manifest | ChannelMoved => {
      const manifest = conclude?.(found, version) ?? found;
      if (tipOf(manifest, settings.channel, version.id)?.prefix !== version.prefix) return 'channel moved';
      changed = needsReleaseAgain(manifest, now, settings);
      return changed ? this.release(manifest, now, version, warnings) : withRemembered(manifest, now, settings);
    });
    return manifest === 'channel moved' ? manifest : { changed, manifest };
  }

  /** `purgesSeen` is given if the version may hold packs or deltas of an earlier one. A draft checks its packs itself. */
  private async validateAndCommit(
    { conclude }: Content,
    version: Version,
    index: VersionIndex,
    { builtOn, purgesSeen }: { builtOn: Version | undefined; purgesSeen: number | undefined },
  ): Promise<Manifest | Restart> {
    const { settings } = this;
    const isPatchOnTip = settings.patch && settings.base === undefined;
    const dependsOnTip = isPatchOnTip || settings.validate.length > 0;
    let current = builtOn;
    for (let rebases = 0; ; rebases++) {
      const isValid = await this.validate(version, index, current);
      const judgedAgainst = current?.id;
      const outcome = await this.swap(
        (manifest, now, warnings): Manifest | Restart => {
          assertExpected(manifest, now, settings);
          const committed = commitClaim(manifest, version, { isPurge: settings.full });
          if (typeof committed === 'string') return committed;
          if (purgesSeen !== undefined && (manifest.purges ?? 0) > purgesSeen) return 'base purged';
          current = tipOf(manifest, settings.channel);
          if (!isValid || (dependsOnTip && current?.id !== judgedAgainst)) return 'channel moved';
          assertSizeIsPlausible(version, current, settings);
          const concluded = conclude?.(committed, version) ?? committed;
          return this.release({ ...concluded, layout: version.layout }, now, version, warnings);
        },
        { followsRead: rebases === 0 && settings.validate.length === 0 },
      );
      // A patch has to be built again; a whole version only has to be judged again.
      if (outcome !== 'channel moved' || isPatchOnTip || rebases === RETRY_LIMITS.rebases) return outcome;
    }
  }

  /** Throws if a validator refuses. False if one of the two versions was collected under it, which is no verdict. */
  private async validate(candidate: Version, index: VersionIndex, current: Version | undefined): Promise<boolean> {
    const { dataset, settings } = this;
    if (settings.validate.length === 0) return true;
    try {
      // They are not shown "no current version" in place of one that cannot be read, unless this is its repair.
      const isRepair = current?.id === candidate.id;
      const stored =
        current && (await this.earlier.open(current).catch((error) => (isRepair ? undefined : Promise.reject(error))));
      await runValidators(dataset, settings, { prefix: candidate.prefix, index }, stored);
      return true;
    } catch (error) {
      const mayBeCollection = mayMeanMissing(error) || hasCode(error, 'rejected');
      if (mayBeCollection && (await isAnyCollected(dataset, [candidate, current], settings.signal))) return false;
      throw error;
    }
  }

  private swap<Returned extends Manifest | string>(
    change: Change<Returned>,
    { followsRead = false } = {},
  ): Promise<Manifest | Extract<Returned, string>> {
    return swapManifest(this.dataset, change, { signal: this.settings.signal, warnings: this.warnings, followsRead });
  }

  private release(manifest: Manifest, now: number, version: Version, warnings: string[]): Manifest {
    const released = release(manifest, now, version, this.settings);
    warnings.push(...released.warnings);
    return released.next;
  }
}
