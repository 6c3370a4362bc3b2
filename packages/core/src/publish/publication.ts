import { hasCode, invalidInput, quote, SnapsetError } from '../errors';
import { encodeIndex } from '../format/encode-index';
import { sha256HexPaced } from '../format/hash';
import { INDEX_NAME, shortId } from '../format/keys';
import { channelOf, isoTime, type Manifest, type Version } from '../format/manifest';
import { fingerprintOf } from '../format/signature';
import { sumOf, type Tree, totalsOf, usedChunks } from '../format/tree';
import type { Layout, VersionIndex } from '../format/version-index';
import { activationTime } from '../input/release-options';
import { assertCanMove, logged, type Move, offerToChannel } from '../manifest/channels';
import { commitClaim } from '../manifest/claims';
import { emptyManifest } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { isIdStart, resolveVersion, tipOf, versionWithId } from '../manifest/lookup';
import { withPolicy } from '../manifest/retention';
import { readForWriting, swapManifest } from '../manifest/swap';
import { openVersion, type StoredVersion } from '../read/stored-version';
import { both } from '../runtime/concurrency';
import { track } from '../runtime/progress';
import { ChunkSupply } from './chunk-supply';
import { withClaimedPrefix } from './claimed-prefix';
import { patchedTree, wholeTree } from './compose';
import type { CopySource } from './fill';
import { assertStorableAsFiles, fillFiles } from './fill-files';
import { fillPacks } from './fill-packs';
import type { PublishSettings } from './options';
import { noTransfer, type PrefixWriter, type Transfer } from './prefix-writer';
import type { Scan } from './scan';
import { assertNotShrunk, runValidators } from './validators';

/** The channel moved, so what was built on it is out of date. */
export const CHANNEL_MOVED = Symbol('channel moved');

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

/** Throws unless the channel is where `--expect` says. */
export function assertExpected(
  manifest: Manifest | undefined,
  now: number,
  { expect, channel }: PublishSettings,
): void {
  if (expect === undefined) return;
  const actual = tipOf(manifest, channel)?.id;
  const isChannel = manifest && channelOf(manifest, expect);
  if (expect === channel || (!isChannel && expect !== 'none' && !isIdStart(expect))) {
    throw invalidInput(`Cannot expect ${quote(expect)}`, 'Give an id or its start, another channel, or "none".');
  }
  const wanted = isChannel ? resolveVersion(manifest, expect, now).id : expect.toLowerCase();
  if (expect === 'none' ? actual === undefined : actual?.startsWith(wanted)) return;
  throw new SnapsetError(
    'conflict',
    `The newest version of the channel ${quote(channel)} is ${actual ? shortId(actual) : 'none'}, not ${quote(expect)}`,
    {
      hint: 'A scheduled or held version counts too. See `snapset log`, then try again.',
    },
  );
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
  ) {}

  async run(): Promise<Outcome> {
    const { dataset, scan, settings } = this;
    const manifest = (await readForWriting(dataset, settings.signal))?.manifest;
    assertExpected(manifest, dataset.runtime.now(), settings);
    const previous = tipOf(manifest, settings.channel);
    const patched = settings.patch && previous ? await this.open(previous) : undefined;
    const tree = settings.patch
      ? await patchedTree(scan, patched?.index, settings.remove, settings.allowEmpty)
      : await wholeTree(scan);
    const layout = settings.layout ?? manifest?.layout ?? 'packed';
    if (layout === 'files') assertStorableAsFiles(dataset.objects.raw, tree);

    const relative =
      previous?.id === tree.id
        ? previous
        : manifest && (versionWithId(manifest, tree.id) ?? previous ?? manifest.versions.at(-1));
    const base = relative && !settings.full ? await this.copySource(relative) : undefined;
    const previousIndex = previous && (await this.openIfIntact(previous))?.index;
    const outcome = { tree, layout, previous, previousIndex, manifest, transfer: noTransfer() };

    const intact = base?.index.layout === layout && base.present.size === base.index.objects.length;
    if (manifest && previous?.id === tree.id && intact) {
      await scan.source.assertUnchanged(settings.signal);
      return { ...outcome, prefix: previous.prefix, ...(await this.leaveUnchanged(manifest, previous)) };
    }
    assertCanMove(manifest, this.moveTo());
    assertNotShrunk(totalsOf(tree.entries), previous, settings.maxShrink);
    if (settings.dryRun) return { ...outcome, changed: true, prefix: undefined };

    const initial = this.newDatasetId === undefined ? undefined : emptyManifest(this.newDatasetId, layout);
    const claimant = { id: tree.id, by: settings.by, initial, signal: settings.signal };
    return withClaimedPrefix(dataset, claimant, async (writer, signal) => {
      const supply = new ChunkSupply(dataset, scan, patched);
      const total =
        layout === 'files'
          ? totalsOf(tree.entries).bytes
          : sumOf(usedChunks(tree), (chunk) => tree.chunks.sizeOf(chunk));
      const fill = { tree, writer, supply, base, signal, advance: track(settings, 'upload', total) };
      const index: VersionIndex = { ...tree, layout, ...(await (layout === 'files' ? fillFiles : fillPacks)(fill)) };
      const [version] = await both(
        signal,
        (signal) => this.writeIndex(writer, index, signal),
        (signal) => scan.source.assertUnchanged(signal),
      );
      const committed = await this.validateAndCommit(version, index, previous);
      return { ...outcome, changed: true, prefix: writer.prefix, manifest: committed, transfer: writer.transfer };
    });
  }

  /** Uploads nothing, but a new key or a new policy still has to be recorded. */
  private async leaveUnchanged(read: Manifest, version: Version): Promise<{ changed: boolean; manifest: Manifest }> {
    const { settings } = this;
    const signer = channelOf(read, settings.channel)?.release.signature?.key;
    const resign =
      settings.sign !== undefined &&
      !channelOf(read, settings.channel)?.held &&
      signer !== fingerprintOf(settings.sign);
    if (settings.dryRun || (!resign && withPolicy(read, settings) === read)) return { changed: resign, manifest: read };
    const change = (manifest: Manifest, now: number): Manifest => {
      if (tipOf(manifest, settings.channel)?.prefix !== version.prefix) throw channelMoved();
      if (!resign) return withPolicy(manifest, settings);
      const activateAt = activationTime(settings, now) ?? channelOf(manifest, settings.channel)?.release.activateAt;
      return this.release(manifest, now, { ...this.moveTo(), version, activateAt });
    };
    return { changed: resign, manifest: await swapManifest(this.dataset, change, { signal: settings.signal }) };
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
  ): Promise<Manifest> {
    const { dataset, settings } = this;
    const validating = settings.validate.length > 0;
    for (let current = builtOn; ; ) {
      if (validating) {
        await runValidators(
          dataset,
          settings,
          { prefix: version.prefix, index },
          current && (await this.openIfIntact(current, version.id)),
        );
      }
      const validatedAgainst = current?.id;
      const commit = (manifest: Manifest, now: number): Manifest => {
        assertExpected(manifest, now, settings);
        current = tipOf(manifest, settings.channel);
        if ((settings.patch || validating) && current?.id !== validatedAgainst) throw channelMoved();
        assertNotShrunk(version, current, settings.maxShrink);
        const move = { ...this.moveTo(), version, activateAt: activationTime(settings, now) };
        return this.release({ ...commitClaim(manifest, version), layout: version.layout }, now, move);
      };
      try {
        return await swapManifest(dataset, commit, { signal: settings.signal });
      } catch (error) {
        // A patch has to be built again; a whole version only has to be judged again.
        if (settings.patch || !hasCode(error, 'conflict') || error.cause !== CHANNEL_MOVED) throw error;
      }
    }
  }

  private release(manifest: Manifest, now: number, move: Move): Manifest {
    return logged(
      offerToChannel(withPolicy(manifest, this.settings), now, move),
      now,
      'publish',
      move,
      move.version.id,
    );
  }

  private moveTo(): Omit<Move, 'version'> {
    const { channel, by, message, sign } = this.settings;
    return { channel, by, message, key: sign };
  }

  private open(version: Version): Promise<StoredVersion> {
    const opening = this.opened.get(version.prefix) ?? openVersion(this.dataset, version, this.settings.signal);
    this.opened.set(version.prefix, opening);
    return opening;
  }

  /**
   * A damaged version must not stand in the way of the publish that replaces it. Validators are the exception, where
   * `candidateId` is given: they are not shown "no current version" in its place, unless the candidate is its repair.
   */
  private openIfIntact(version: Version, candidateId = version.id): Promise<StoredVersion | undefined> {
    return this.open(version).catch((error) => {
      if (hasCode(error, 'integrity') && candidateId === version.id) return undefined;
      throw error;
    });
  }

  private async copySource(version: Version): Promise<CopySource | undefined> {
    const [stored, listed] = await Promise.all([
      this.openIfIntact(version),
      this.dataset.objects.list(`${version.prefix}/`, { signal: this.settings.signal }),
    ]);
    if (!stored) return undefined;
    const sizes = new Map(listed.map(({ key, size }) => [key.slice(version.prefix.length + 1), size]));
    const present = stored.index.objects.filter(({ name, size }) => sizes.get(name) === size).map(({ name }) => name);
    return { ...stored, present: new Set(present) };
  }
}

function channelMoved(): SnapsetError {
  return new SnapsetError('conflict', 'Other publishers kept moving the channel', {
    hint: 'Publish again.',
    cause: CHANNEL_MOVED,
  });
}
