import { invalidInput, quote } from '../errors';
import { fileObjectName, prefixFor } from '../format/keys';
import { MAX_PACK_BYTES } from '../format/limits';
import { Placement } from '../format/placement';
import { type ChunkedFile, chunksOf, filesOf, type Tree } from '../format/tree';
import { fileObject } from '../format/version-index';

import type { ReliableStore } from '../stores/reliable-store';
import type { Fill, Filled } from './fill';
import type { NewObject } from './prefix-writer';

export function assertStorableAsFiles(store: ReliableStore, tree: Tree): void {
  const prefix = prefixFor(tree.id, '0'.repeat(16));
  for (const { path } of filesOf(tree.entries)) {
    const problem = store.keyProblem(`${prefix}/${fileObjectName(path)}`);
    if (problem)
      throw invalidInput(`${store.url} cannot hold ${quote(path)}: ${problem}`, 'Rename it, or use --layout packed.');
  }
}

/** The files layout: one ordinary object for each file, copied inside the store where its content is unchanged. */
export async function fillFiles(fill: Fill): Promise<Filled> {
  const { tree, writer, supply, base, signal } = fill;
  // Loaded here because its table takes longer to parse than a small publish takes to run.
  const { lookup } = (await import('mime-types')).default;
  const objectOf = (file: ChunkedFile): NewObject => ({
    ...fileObject(file),
    contentType: lookup(`/${file.path}`) || undefined,
  });

  // Azure copies a blob's content type with it, so a copy has to come from a file of the same type.
  const identityOf = ({ sha256, contentType }: NewObject): string => `${sha256} ${contentType}`;
  const oldFiles = base?.index.layout === 'files' ? filesOf(base.index.entries).map(objectOf) : [];
  const oldKeys = new Map(
    oldFiles.filter((old) => base?.isPresent(old)).map((old) => [identityOf(old), `${base?.prefix}/${old.name}`]),
  );

  const files = filesOf(tree.entries);
  const large: ChunkedFile[] = [];
  async function* contentOf(file: ChunkedFile, signal: AbortSignal): AsyncGenerator<Buffer> {
    for await (const { bytes } of supply.read(file.chunks, signal)) {
      yield bytes;
      fill.advance(bytes.length);
    }
  }
  const oldKeyOf = (file: ChunkedFile): string | undefined => oldKeys.get(identityOf(objectOf(file)));
  const copied = new Set<ChunkedFile>();
  await writer.copying(files.filter(oldKeyOf), signal, async (file, signal) => {
    if (!(await writer.copy(oldKeyOf(file) as string, objectOf(file), signal))) return;
    copied.add(file);
    fill.advance(file.size);
  });
  const rest = files.filter((file) => !copied.has(file));
  await writer.uploading(
    rest,
    ({ size }) => Math.min(size, MAX_PACK_BYTES),
    signal,
    async (file, signal) => {
      const object = objectOf(file);
      if (await writer.resume(object, signal)) fill.advance(file.size);
      else if (file.size > MAX_PACK_BYTES) large.push(file);
      else await writer.putWhole(object, contentOf(file, signal), signal);
    },
  );
  // One at a time: each has parts enough to fill the link.
  for (const file of large) await writer.putInParts(objectOf(file), contentOf(file, signal), signal);

  return { objects: files.map(fileObject), placement: placeInFiles(tree, files) };
}

function placeInFiles(tree: Tree, files: ChunkedFile[]): Placement {
  const placement = new Placement();
  for (const [object, file] of files.entries()) {
    for (const { chunk, offset, size } of chunksOf(tree, file)) {
      if (placement.isPlaced(chunk)) continue;
      placement.place(chunk, placement.addBlock({ object, offset, storedSize: size, rawSize: size }), 0);
    }
  }
  return placement;
}
