import { MIB } from '../format/limits';
import { BufferPool } from '../runtime/buffer-pool';
import { mapAhead } from '../runtime/concurrency';
import { type Source, type SourceFile, sourceChanged } from './sources/source';

export const WINDOW_BYTES = 4 * MIB;

export interface Window {
  file: SourceFile;
  offset: number;
  length: number;
}

/** Reads parts of source files, ahead and in order. A window's bytes are valid until the next one is asked for. */
export async function* readWindows<W extends Window>(
  source: Source,
  windows: Iterable<W>,
  signal?: AbortSignal,
  pool = new BufferPool(WINDOW_BYTES),
): AsyncGenerator<{ window: W; bytes: Buffer }> {
  const reads = mapAhead(windows, { concurrency: source.concurrency, signal }, async (window, signal) => {
    const bytes = await window.file.read(window.offset, pool.take(window.length), signal);
    if (bytes.length !== window.length) throw sourceChanged(window.file.path);
    return { window, bytes };
  });
  for await (const read of reads) {
    yield read;
    pool.give(read.bytes);
  }
}
