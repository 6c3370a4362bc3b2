import fs from 'node:fs';
import os from 'node:os';
import { z } from 'zod';
import { tempPathIn } from '../../disk/replace-if';
import { invalidInput, messageOf, quote, throwIfAborted } from '../../errors';
import { pathProblem } from '../../format/paths';
import { arrange, filterOf, type Source, type SourceEntry, type SourceFile, type SourceSettings } from './source';

/** A file given to `publish` from memory or from a stream. */
export interface SourceItem {
  /** Relative, with forward slashes. Its folders are implied. */
  path: string;
  content: string | Uint8Array | AsyncIterable<string | Uint8Array>;
  executable?: boolean;
}

type Stream = AsyncIterable<string | Uint8Array>;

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
    for await (const item of items) {
      throwIfAborted(settings.signal);
      const { path, content, executable } = parseItem(item);
      const bytes =
        typeof content === 'string' || ArrayBuffer.isView(content)
          ? inMemory(content)
          : await spool.take(path, content, wanted(path), settings.signal);
      files.push({ kind: 'file', path, executable, ...bytes });
    }
  } catch (error) {
    await spool.close();
    throw error;
  }
  // A buffer that its owner changes is caught when its chunks are hashed again for upload.
  return { ...arrange(files, settings), concurrency: 2, assertUnchanged: async () => {}, close: () => spool.close() };
}

/** A stream that fails before its turn, such as one for a missing file, would otherwise end the process. */
export function holdStreamErrors(items: unknown): void {
  if (!Array.isArray(items)) return;
  for (const item of items) item?.content?.on?.('error', () => {});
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
  return { size: bytes.length, read: async (offset, into) => into.subarray(0, bytes.copy(into, 0, offset)) };
}

/** A stream can be read once, so it waits on disk, in a file with no name: nothing is left if the process is killed. */
class Spool {
  private file: fs.promises.FileHandle | undefined;
  private length = 0;

  async take(path: string, stream: Stream, wanted: boolean, signal?: AbortSignal): Promise<Bytes> {
    const file = await this.open();
    const start = this.length;
    for await (const piece of piecesOf(path, stream)) {
      throwIfAborted(signal);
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

async function* piecesOf(path: string, stream: Stream): Stream {
  try {
    yield* stream;
  } catch (cause) {
    throw invalidInput(
      `The stream for ${quote(path)} failed: ${messageOf(cause)}`,
      'Fix its source and publish again.',
      cause,
    );
  }
}
