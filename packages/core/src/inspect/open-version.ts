import { constants } from 'node:buffer';
import * as z from 'zod';
import { invalidInput, quote, throwIfAborted, toSnapsetError } from '../errors';
import { type ChunkedFile, publicEntry, totalsOf } from '../format/tree';
import { callOptions, channelName, parseOptions, textOption } from '../input/options';
import { failIfCollected, withRereads } from '../manifest/collected';
import { withAdviceForCopy } from '../manifest/copies';
import type { Dataset } from '../manifest/dataset';
import { abortable, boundedQueue, childController } from '../runtime/concurrency';
import { fileAt } from '../transfer/read/file-at';
import { chunkOffsetsOf, gather, readFileBytes } from '../transfer/read/read-chunks';
import { type Listing, readVersion, referenceIn, type VersionOptions } from './contents';

/** Each read holds a buffer, and a connection or a file. Further ones wait for their turn. */
const MAX_READS = 32;

export interface OpenVersionOptions extends VersionOptions {
  /** The channel whose version to open, in place of `version`. */
  channel?: string;
}

export interface ReadOptions {
  /** The first byte to read. Default: 0. */
  offset?: number | bigint;
  /** The most bytes to read. Default: the rest of the file. */
  length?: number | bigint;
  signal?: AbortSignal;
}

/** One version in the store. It stays the same version, wherever its channel moves. */
export interface OpenedVersion extends Listing {
  /**
   * Fetches and verifies only the chunks that hold these bytes. It returns fewer if the file ends first.
   * Once the version has been collected, it may fail with `not_found`.
   */
  read(path: string, options?: ReadOptions): Promise<Buffer>;
  /** Ends the reads that are under way, and closes the connections. */
  close(): Promise<void>;
}

export interface InternalOpenedVersion extends OpenedVersion {
  /** The size of a file. Like `read`, it follows links. */
  sizeOf(path: string): number;
}

const openOptions = { signal: callOptions.signal, version: textOption.optional(), channel: channelName.optional() };
/** Headers of binary files give their offsets as 64-bit integers, so a bigint is welcome too. */
const byteCount = z
  .custom<number | bigint>(
    (value) => ['number', 'bigint'].includes(typeof value) && Number.isSafeInteger(Number(value)) && Number(value) >= 0,
    'must be a whole number of bytes, zero or more',
  )
  .transform(Number);
const readOptions = { signal: callOptions.signal, offset: byteCount.default(0), length: byteCount.optional() };

/** `onClose` releases what the dataset was reached through. */
export async function openVersion(
  dataset: Dataset,
  options: OpenVersionOptions,
  onClose: () => void,
): Promise<InternalOpenedVersion> {
  const settings = parseOptions(openOptions, options);
  const reference = referenceIn(settings);
  const lookup = { isChannel: settings.channel !== undefined, signal: settings.signal };
  const { stored, version } = await readVersion(dataset, reference, lookup, ({ prefix, index }, { version }) => ({
    stored: { prefix, index },
    version,
  }));
  const offsetsByFile = new Map<ChunkedFile, number[]>();
  const reads = new Set<AbortController>();
  const inTurn = boundedQueue(dataset.transfer.traffic.maxRequests ?? MAX_READS);
  let isClosed = false;

  function read(path: string, { offset, length, signal }: z.output<z.ZodObject<typeof readOptions>>): Promise<Buffer> {
    const file = fileAt(stored.index, path);
    const range = { start: offset, end: Math.min(offset + (length ?? file.size), file.size) };
    if (range.end - range.start > constants.MAX_LENGTH)
      throw invalidInput(
        `That much of ${quote(path)} does not fit in one buffer`,
        'Give a smaller length, or use `cat`.',
      );
    const offsets = offsetsByFile.get(file) ?? chunkOffsetsOf(stored.index, file);
    if (offsets.length > 1) offsetsByFile.set(file, offsets);
    const fetch = (): Promise<Buffer> => gather(readFileBytes(dataset, stored, file, { range, offsets, signal }));
    return withRereads(dataset, signal, () => failIfCollected(dataset, version, signal, fetch));
  }

  return {
    version: version.id,
    ...totalsOf(stored.index.entries),
    entries: stored.index.entries.map(publicEntry),
    sizeOf: (path) => fileAt(stored.index, path).size,
    async read(path, given = {}) {
      const parsed = parseOptions(readOptions, given);
      if (isClosed) throw invalidInput('The version has been closed', 'Open it again.');
      const { controller, detach } = childController(parsed.signal);
      reads.add(controller);
      try {
        const { signal } = controller;
        const unlessAborted = (): Promise<Buffer> => {
          throwIfAborted(signal);
          return read(path, { ...parsed, signal });
        };
        return await abortable(inTurn(unlessAborted), signal);
      } catch (error) {
        throw withAdviceForCopy(toSnapsetError(error), dataset.url, dataset.lastManifest);
      } finally {
        reads.delete(controller);
        detach();
      }
    },
    async close() {
      isClosed = true;
      for (const controller of reads) controller.abort();
      onClose();
    },
  };
}
