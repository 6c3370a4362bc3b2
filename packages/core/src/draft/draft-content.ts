import { quote, SnapsetError } from '../errors';
import { MIB } from '../format/limits';
import type { Manifest, Version } from '../format/manifest';
import { attemptOfCatalogue, type Part } from '../format/part';
import { findEntry, sumOf } from '../format/tree';
import { claimedDraft, type Draft, isBasePurged, namedBaseOf, notOpen, withoutDraft } from '../manifest/drafts';
import { assertHasFiles, assertHasPaths } from '../publish/compose';
import type { ReadContent } from '../publish/content';
import { mapAhead } from '../runtime/concurrency';
import { track } from '../runtime/progress';
import type { ReliableStore } from '../stores/reliable-store';
import { listParts, readPart } from '../transfer/read/stored-parts';
import { chooseParts, hashOfOmitted, otherAttemptStored, partsNamed } from './choose-parts';
import { type FindUpload, filesPlan, packsPlan } from './copy-plans';
import { MergedTree } from './merged-tree';
import type { CommitSettings } from './options';
import { joinPartDeltas } from './part-deltas';
import { hashOfReceipts, receiptFor } from './receipts';

const AHEAD = { parts: 64, bytes: 16 * MIB };

/** The parts of a draft as one version. It reads their indexes, and none of their files. */
export function draftContent(
  store: ReliableStore,
  draft: Draft,
  settings: CommitSettings & { channel: string },
  manifestAtStart: Manifest | undefined,
): ReadContent {
  const { id, prefix, layout } = draft;
  const { signal, channel } = settings;
  const givenReceipts = settings.receipts && new Set(settings.receipts.map(({ text }) => text));

  return async (_under, earlier, manifest) => {
    const parts = chooseParts(await listParts(store, prefix, signal), settings);
    // List the uploads after the parts, because a part appears only once its objects are there.
    const sizes = new Map((await store.list(`${prefix}/`, { signal })).map(({ key, size }) => [key, size]));
    const findUpload: FindUpload = ({ name, size }) =>
      sizes.get(`${prefix}/${name}`) === size ? `${prefix}/${name}` : undefined;
    const attemptsWithDeltas = new Set(
      [...sizes.keys()].map((key) => attemptOfCatalogue(key.slice(prefix.length + 1))),
    );
    // A delta can give away the bytes that it replaces, so a draft that a purge has overtaken goes without.
    const mayUseDeltas = (manifest?.purges ?? 0) <= (draft.purges ?? 0);
    const withDeltas: Part[] = [];
    const merged = new MergedTree();
    const plan =
      layout === 'files'
        ? await filesPlan(findUpload)
        : packsPlan(layout === 'packed' ? layout : 'shared', merged.chunks, findUpload);
    const ahead = {
      concurrency: AHEAD.parts,
      weight: { of: ({ size }: { size: number }) => size, most: AHEAD.bytes },
      signal,
    };
    const read = mapAhead(parts, ahead, async (listed, signal) => ({
      name: listed.name,
      part: await readPart(store, listed, signal),
    }));
    const storedReceipts: string[] = [];
    const differing: string[] = [];
    const relyingOnBase: string[] = [];
    for await (const { name, part } of read) {
      const receipt = receiptFor(id, name, part.index.id);
      storedReceipts.push(receipt);
      if (part.index.objects.some(({ lender }) => lender !== undefined)) relyingOnBase.push(name);
      if (mayUseDeltas && attemptsWithDeltas.has(part.attempt)) withDeltas.push(part);
      if (givenReceipts && !givenReceipts.has(receipt)) differing.push(name);
      else plan.add(name, part, merged.add(name, part.index));
    }
    if (differing.length > 0) throw otherAttemptStored(id, differing);

    const tree = await merged.finish();
    assertHasPaths({ has: (path) => findEntry(tree.entries, path) !== undefined }, settings.require);
    assertHasFiles(tree.entries, settings.allowEmpty);
    const { copies, base, fullCopy, ...filled } = await plan.finish(tree, async () => {
      if (isBasePurged(manifestAtStart, draft)) throw basePurged(id, relyingOnBase);
      if (!draft.base) return {};
      const base = await earlier.copySource(draft.base);
      return { base, fullCopy: layout === 'delta' ? await earlier.fullCopyAfter(draft.base, tree.id) : undefined };
    });
    const chosen = {
      parts: parts.length,
      omitted: hashOfOmitted(settings.omit),
      receipts: hashOfReceipts(storedReceipts),
    };
    const recorded = layout === 'delta' ? ({ layout: 'shared', isDelta: true } as const) : { layout };
    const conclude = (manifest: Manifest, { id: version, files, bytes }: Version): Manifest => {
      // In the swap itself, so that of a commit and an abort, or of two commits, exactly one happens.
      if (!claimedDraft(manifest, id)) throw notOpen(manifest, id);
      // A purge may have landed while the packs were being copied.
      if (base && isBasePurged(manifest, draft)) throw basePurged(id, relyingOnBase);
      return withoutDraft(manifest, { id, commit: { version, channel, ...chosen, ...recorded, files, bytes } });
    };
    return {
      tree,
      builtOn: { base, fullCopy },
      namedBase: mayUseDeltas ? namedBaseOf(draft) : undefined,
      conclude,
      workAgainst: () => ({ bytes: 0, files: 0 }),
      async fill({ writer, deltas, signal }) {
        const advance = track(
          settings,
          'upload',
          sumOf(copies, ({ object }) => object.size),
        );
        await writer.copying(copies, signal, async ({ from, object }, signal) => {
          await writer.copyOrFail(from, object, signal);
          advance(object.size);
        });
        for (const each of deltas) await joinPartDeltas(each, withDeltas, tree, { store, prefix, sizes }, signal);
        return filled;
      },
    };
  };
}

function basePurged(draft: string, parts: string[]): SnapsetError {
  const message = `The draft ${quote(draft)} would bring back packs from before a purge (--full), for ${partsNamed(parts)}`;
  return new SnapsetError('conflict', message, {
    hint:
      'No channel moved. Add each such part again under a new name, which uploads all of it, and commit with ' +
      '--omit for the old name; or abort the draft and begin a new one.',
  });
}
