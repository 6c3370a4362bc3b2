import { MAX_PACK_BYTES } from '../format/limits';
import { type ChunkedFile, filesOf } from '../format/tree';
import type { NewObject } from '../transfer/write/prefix-writer';
import { fileObjects, placedInFiles } from './file-objects';
import type { Fill, Filled } from './fill';

/** Copies a file inside the store where its content is unchanged, and uploads the rest. */
export async function fillFiles(fill: Fill): Promise<Filled> {
  const { tree, writer, base, signal } = fill;
  const { objectOf, oldKeyOf } = await fileObjects(base);
  const files = filesOf(tree.entries);
  const copied = new Set<ChunkedFile>();
  await writer.copying(files.filter(oldKeyOf), signal, async (file, signal) => {
    if (!(await writer.copy(oldKeyOf(file) as string, objectOf(file), signal))) return;
    copied.add(file);
    fill.advance(file.size);
  });
  const rest = files.filter((file) => !copied.has(file));
  await uploadFiles(fill, rest, objectOf);
  return placedInFiles(tree);
}

export async function uploadFiles(
  fill: Fill,
  files: ChunkedFile[],
  objectOf: (file: ChunkedFile) => NewObject,
): Promise<void> {
  const { writer, supply, signal } = fill;
  const large: ChunkedFile[] = [];
  async function* contentOf(file: ChunkedFile, signal: AbortSignal): AsyncGenerator<Buffer> {
    for await (const bytes of supply.read(file.chunks, signal)) {
      yield bytes;
      fill.advance(bytes.length);
    }
  }
  await writer.uploading(
    files,
    ({ size }) => Math.min(size, MAX_PACK_BYTES),
    signal,
    async (file, signal) => {
      const object = objectOf(file);
      if (await writer.resume(object, signal)) fill.advance(file.size);
      else if (file.size > MAX_PACK_BYTES) large.push(file);
      else await writer.putWhole(object, contentOf(file, signal), signal);
    },
  );
  // Upload large files one at a time, since each has enough parts to fill the link.
  for (const file of large) await writer.putInParts(objectOf(file), contentOf(file, signal), signal);
}
