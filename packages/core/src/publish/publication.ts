import { hasCode, messageOf } from '../errors';
import { encodeIndex } from '../format/encode-index';
import { sha256HexPaced } from '../format/hash';
import { INDEX_NAME, shortId } from '../format/keys';
import { isoTime, type Manifest, type Version } from '../format/manifest';
import { sumOf, type Tree, totalsOf, usedChunks } from '../format/tree';
import type { Layout, VersionIndex } from '../format/version-index';
import { assertCanMove } from '../manifest/channels';
import { type ClaimLost, commitClaim } from '../manifest/claims';
import { emptyManifest } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { assertExpected } from '../manifest/expect';
import { tipOf, versionWithId } from '../manifest/lookup';
import { withPolicy } from '../manifest/retention';
import { type Change, swapManifest } from '../manifest/swap';
import { type Collected, isAnyCollected, mayMeanMissing, unlessCollected } from '../read/collected';
import { openVersion, type StoredVersion } from '../read/stored-version';
import { both } from '../runtime/concurrency';
import { track } from '../runtime/progress';
import { MOST } from '../runtime/retries';
import { ChunkSupply } from './chunk-supply';
import { withClaimedPrefix } from './claimed-prefix';
import { actOf, needsReleaseAgain, release } from './commit';
import { patchedTree, wholeTree } from './compose';
import type { CopySource } from './fill';
import { assertStorableAsFiles, fillFiles } from './fill-files';
import { fillPacks } from './fill-packs';
import type { PublishSettings } from './options';
import { noTransfer, type PrefixWriter, type Transfer } from './prefix-writer';
import type { Scan } from './scan';
import { assertNotShrunk, runValidators } from './validators';

/** A version's entry and its log entry, without the message and the labels. */
const COMMIT_BYTES = 1500;

/** What was built on the channel's version is out of date. */
export type ChannelMoved = 'channel moved';

export interface Outcome {
  tree: Tree;
  layout: Layout;
  /** The channel's version before, and its index if that could be read. */
  previous: Version | undefined;
  previousIndex: VersionIndex | undefined;
  changed: boolean;
  prefix: string | undefined;
  manifest: Manifest | undefined;
  transfer: Transfer;
}

/** One attempt to publish a scanned source, against the manifest as it is now. */
export class Publication {
  private readonly opened = new Map<string, Promise<StoredVersion>>();

  constructor(
    private readonly dataset: Dataset,
    private readonly scan: Scan,
    private readonly settings: PublishSettings,
    /** The id for a dataset that is about to be created. */
    private readonly newDatasetId: string | undefined,
    /** Shared by all attempts: even one that is given up may have had to make room in the manifest. */
    private readonly warnings: string[],
  ) {}

  async run(): Promise<Outcome | ChannelMoved | ClaimLost | Collected> {
    const { dataset, settings } = this;
    const manifest = (await dataset.readForWriting(settings.signal))?.manifest;
    assertExpected(manifest, dataset.runtime.now(), settings);
    const previous = tipOf(manifest, settings.channel);
    return unlessCollected(dataset, [previous], settings.signal, () => this.buildOn(manifest, previous));
  }

  private async buildOn(
    manifest: Manifest | undefined,
    previous: Version | undefined,
  ): Promise<Outcome | ChannelMoved | ClaimLost> {
    const { dataset, scan, settings } = this;
    const patched = settings.patch && previous ? await this.open(previous) : undefined;
    const tree = settings.patch
      ? await patchedTree(scan, patched?.index, settings.remove, settings.allowEmpty)
      : await wholeTree(scan);
    const layout = settings.layout ?? manifest?.layout ?? 'packed';
    if (layout === 'files') assertStorableAsFiles(dataset.objects, tree);

    const relative =
      previous?.id === tree.id
        ? previous
        : manifest && (versionWithId(manifest, tree.id) ?? previous ?? manifest.versions.at(-1));
    const base =
      relative && !settings.full ? await this.shortCut(relative, tree.id, () => this.copySource(relative)) : undefined;
    const previousIndex = previous && (await this.shortCut(previous, tree.id, () => this.open(previous)))?.index;
    const outcome = { tree, layout, previous, previousIndex, manifest, transfer: noTransfer() };

    const intact = base?.index.layout === layout && base.present.size === base.index.objects.length;
    if (manifest && previous?.id === tree.id && intact) {
      await scan.source.assertUnchanged(settings.signal);
      const left = await this.leaveUnchanged(manifest, previous);
      return left === 'channel moved' ? left : { ...outcome, prefix: previous.prefix, ...left };
    }
    assertCanMove(manifest, actOf(settings));
    assertNotShrunk(totalsOf(tree.entries), previous, settings.maxShrink);
    if (settings.dryRun) return { ...outcome, changed: true, prefix: undefined };

    const { by, message, labels, signal } = settings;
    const initial = this.newDatasetId === undefined ? undefined : emptyManifest(this.newDatasetId, layout);
    // A full manifest should refuse the claim, and not the commit after an hour's upload.
    const room = COMMIT_BYTES + Buffer.byteLength(JSON.stringify([message, labels]));
    const claimant = { id: tree.id, by, initial, signal, room, warnings: this.warnings };
    return withClaimedPrefix(dataset, claimant, async (writer, signal) => {
      const supply = new ChunkSupply(dataset.objects, scan, patched);
      const total =
        layout === 'files'
          ? totalsOf(tree.entries).bytes
          : sumOf(usedChunks(tree), (chunk) => tree.chunks.sizeOf(chunk));
      const fill = { tree, writer, supply, base, signal, advance: track(settings, 'upload', total) };
      const index: VersionIndex = { ...tree, layout, ...(await (layout === 'files' ? fillFiles : fillPacks)(fill)) };
      if (writer.copyRefusal)
        this.warnings.push(`Copying inside the store failed, so everything was uploaded: ${writer.copyRefusal}`);
      const [version] = await both(
        signal,
        (signal) => this.writeIndex(writer, index, signal),
        (signal) => scan.source.assertUnchanged(signal),
      );
      const committed = await this.validateAndCommit(version, index, previous);
      if (typeof committed === 'string') return committed;
      return { ...outcome, changed: true, prefix: writer.prefix, manifest: committed, transfer: writer.transfer };
    });
  }

  /** Uploads nothing, but a new key, a new time or a new policy still has to be recorded. */
  private async leaveUnchanged(
    read: Manifest,
    version: Version,
  ): Promise<{ changed: boolean; manifest: Manifest } | ChannelMoved> {
    const { settings } = this;
    let changed = needsReleaseAgain(read, this.dataset.runtime.now(), settings);
    if (settings.dryRun || (!changed && withPolicy(read, settings) === read)) return { changed, manifest: read };
    const manifest = await this.swap((manifest, now, warnings): Manifest | ChannelMoved => {
      if (tipOf(manifest, settings.channel)?.prefix !== version.prefix) return 'channel moved';
      changed = needsReleaseAgain(manifest, now, settings);
      return changed ? this.release(manifest, now, version, warnings) : withPolicy(manifest, settings);
    });
    return manifest === 'channel moved' ? manifest : { changed, manifest };
  }

  private async writeIndex(writer: PrefixWriter, index: VersionIndex, signal: AbortSignal): Promise<Version> {
    const { by, message, labels } = this.settings;
    const bytes = await encodeIndex(index);
    const hashed = { sha256: await sha256HexPaced(bytes), size: bytes.length };
    await writer.put({ name: INDEX_NAME, ...hashed }, bytes, signal);
    const { id, layout, entries } = index;
    const createdAt = isoTime(this.dataset.runtime.now());
    return { id, prefix: writer.prefix, index: hashed, layout, ...totalsOf(entries), createdAt, by, message, labels };
  }

  private async validateAndCommit(
    version: Version,
    index: VersionIndex,
    builtOn: Version | undefined,
  ): Promise<Manifest | ChannelMoved | ClaimLost> {
    const { settings } = this;
    const dependsOnTip = settings.patch || settings.validate.length > 0;
    let current = builtOn;
    for (let rebases = 0; ; rebases++) {
      const isValid = await this.validate({ prefix: version.prefix, index }, current);
      const judgedAgainst = current?.id;
      const outcome = await this.swap((manifest, now, warnings): Manifest | ChannelMoved | ClaimLost => {
        assertExpected(manifest, now, settings);
        const committed = commitClaim(manifest, version);
        if (committed === 'claim lost') return committed;
        current = tipOf(manifest, settings.channel);
        if (!isValid || (dependsOnTip && current?.id !== judgedAgainst)) return 'channel moved';
        assertNotShrunk(version, current, settings.maxShrink);
        return this.release({ ...committed, layout: version.layout }, now, version, warnings);
      });
      // A patch has to be built again; a whole version only has to be judged again.
      if (outcome !== 'channel moved' || settings.patch || rebases === MOST.rebases) return outcome;
    }
  }

  /** Throws if a validator refuses. False if one of the two versions was collected under it, which is no verdict. */
  private async validate(candidate: StoredVersion, current: Version | undefined): Promise<boolean> {
    const { dataset, settings } = this;
    if (settings.validate.length === 0) return true;
    try {
      // They are not shown "no current version" in place of one that cannot be read, unless this is its repair.
      const isRepair = current?.id === candidate.index.id;
      const stored =
        current && (await this.open(current).catch((error) => (isRepair ? undefined : Promise.reject(error))));
      await runValidators(dataset, settings, candidate, stored);
      return true;
    } catch (error) {
      const mayBeCollection = mayMeanMissing(error) || hasCode(error, 'rejected');
      if (mayBeCollection && (await isAnyCollected(dataset, [candidate, current], settings.signal))) return false;
      throw error;
    }
  }

  private swap<Returned extends Manifest | string>(
    change: Change<Returned>,
  ): Promise<Manifest | Extract<Returned, string>> {
    return swapManifest(this.dataset, change, { signal: this.settings.signal, warnings: this.warnings });
  }

  private release(manifest: Manifest, now: number, version: Version, warnings: string[]): Manifest {
    const released = release(manifest, now, version, this.settings);
    warnings.push(...released.warnings);
    return released.next;
  }

  private open(version: Version): Promise<StoredVersion> {
    const opening = this.opened.get(version.prefix) ?? openVersion(this.dataset.objects, version, this.settings.signal);
    this.opened.set(version.prefix, opening);
    return opening;
  }

  /** An earlier version only saves work. Whatever makes it unreadable must not stand in the way of its replacement. */
  private async shortCut<T>(version: Version, newId: string, read: () => Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      if (hasCode(error, 'aborted')) throw error;
      const isRepair = version.id === newId && hasCode(error, 'integrity');
      if (!isRepair)
        this.warnings.push(`Nothing was reused from ${shortId(version.id)}, which cannot be read: ${messageOf(error)}`);
      return undefined;
    }
  }

  private async copySource(version: Version): Promise<CopySource> {
    const [stored, listed] = await Promise.all([
      this.open(version),
      this.dataset.objects.list(`${version.prefix}/`, { signal: this.settings.signal }),
    ]);
    const sizes = new Map(listed.map(({ key, size }) => [key.slice(version.prefix.length + 1), size]));
    const present = stored.index.objects.filter(({ name, size }) => sizes.get(name) === size).map(({ name }) => name);
    return { ...stored, present: new Set(present) };
  }
}
