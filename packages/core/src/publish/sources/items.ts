import fs from 'node:fs';
import os from 'node:os';
import type { Readable } from 'node:stream';
import * as z from 'zod';
import { tempPathIn } from '../../disk/replace-if';
import { invalidInput, messageOf, quote, throwIfAborted } from '../../errors';
import { pathProblem } from '../../format/paths';
import { copyBytes } from '../../runtime/bytes';
import { untilAborted } from '../../runtime/concurrency';
import {
  arrange,
  filterOf,
  type Source,
  type SourceEntry,
  type SourceFile,
  type SourceSettings,
} from '../../transfer/write/source';

/** A file given to `publish` from memory or from a stream. */
export interface SourceItem {
  /** Relative, with forward slashes. Its folders are implied. */
  path: string;
  content: string | Uint8Array | AsyncIterable<string | Uint8Array>;
  executable?: boolean;
}

type Stream = AsyncIterable<string | Uint8Array>;

const streamsTaken = new WeakSet<object>();

const itemSchema = z.object({
  path: z.string(),
  content: z.union([
    z.string(),
    z.custom<Uint8Array>(ArrayBuffer.isView),
    z.custom<Stream>((value) => typeof value === 'object' && value !== null && Symbol.asyncIterator in value),
  ]),
  executable: z.boolean().default(false),
});

export async function openItemSource(
  items: Iterable<SourceItem> | AsyncIterable<SourceItem>,
  settings: SourceSettings,
): Promise<Source> {
  const { wanted } = filterOf(settings);
  const spool = new Spool();
  const files: SourceEntry[] = [];
  try {
    for await (const item of untilAborted(items, settings.signal)) {
      const { path, content, executable } = parseItem(item);
      const whole = typeof content === 'string' || ArrayBuffer.isView(content);
      // A generator may fill one buffer again and again, and may yield more than memory holds.
      const bytes =
        whole && Array.isArray(items)
          ? inMemory(content)
          : await spool.take(piecesOf(path, whole ? [content] : content, settings.signal), wanted(path));
      files.push({ kind: 'file', path, executable, ...bytes });
    }
  } catch (error) {
    await spool.close();
    throw error;
  }
  // A buffer that its owner changes is caught when its chunks are hashed again for upload.
  return { ...arrange(files, settings), concurrency: 2, assertUnchanged: async () => [], close: () => spool.close() };
}

/**
 * Takes charge of the streams in an array. One that fails before its turn would otherwise end the process.
 * Returns a function that closes them all, read or not.
 */
export function adoptStreams(items: unknown): () => void {
  const streams = Array.isArray(items) ? items.map((item) => item?.content) : [];
  for (const stream of streams) stream?.on?.('error', () => {});
  return () => {
    for (const stream of streams) stream?.destroy?.();
  };
}

function parseItem(item: unknown): z.output<typeof itemSchema> {
  const parsed = itemSchema.safeParse(item);
  if (!parsed.success) {
    throw invalidInput(
      'An item of the source is not a file',
      'Give { path, content }, with text, a buffer or a stream.',
      parsed.error,
    );
  }
  const problem = pathProblem(parsed.data.path);
  if (problem)
    throw invalidInput(`The path ${quote(parsed.data.path)} ${problem}`, 'Use a relative path such as "a/b.txt".');
  return parsed.data;
}

type Bytes = Pick<SourceFile, 'size' | 'read'>;

function inMemory(content: string | Uint8Array): Bytes {
  const bytes =
    typeof content === 'string'
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  return {
    size: bytes.length,
    read: async (offset, into) => into.subarray(0, copyBytes(bytes.subarray(offset), into)),
  };
}

/** A stream can be read once, so it waits on disk, in a file with no name: nothing is left if the process is killed. */
class Spool {
  private file: fs.promises.FileHandle | undefined;
  private length = 0;

  async take(pieces: Stream, wanted: boolean): Promise<Bytes> {
    const file = await this.open();
    const start = this.length;
    for await (const piece of pieces) {
      if (!wanted) break;
      await file.appendFile(piece);
      this.length += Buffer.byteLength(piece);
    }
    return {
      size: this.length - start,
      async read(offset, into) {
        const { bytesRead } = await file.read(into, 0, into.length, start + offset);
        return into.subarray(0, bytesRead);
      },
    };
  }

  async close(): Promise<void> {
    await this.file?.close();
  }

  private async open(): Promise<fs.promises.FileHandle> {
    if (this.file) return this.file;
    const path = tempPathIn(os.tmpdir());
    this.file = await fs.promises.open(path, 'ax+', 0o600);
    fs.unlinkSync(path);
    return this.file;
  }
}

async function* piecesOf(path: string, stream: Stream | (string | Uint8Array)[], signal?: AbortSignal): Stream {
  try {
    // A stream gives nothing the second time, as after a dry run or in a retry, and that would be an empty file.
    const { readableEnded, destroyed, errored } = stream as Partial<Readable>;
    if (!errored && (readableEnded || destroyed || streamsTaken.has(stream)))
      throw new Error('it has been read or closed already');
    streamsTaken.add(stream);
    for await (const piece of untilAborted(stream, signal)) {
      if (typeof piece !== 'string' && !ArrayBuffer.isView(piece))
        throw new Error('it gives something other than text or bytes');
      yield piece;
    }
  } catch (cause) {
    throwIfAborted(signal);
    throw invalidInput(
      `The stream for ${quote(path)} failed: ${messageOf(cause)}`,
      'Give each publish a fresh stream of text or bytes.',
      cause,
    );
  }
}
