import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { flush } from '../disk/durable';
import { writeRanges } from '../disk/files';
import type { PartialHash } from '../disk/hash-file';
import { HOLE_BYTES, withoutHoles, zeros } from '../disk/holes';
import { Column } from '../format/column';
import { MIB } from '../format/limits';
import { type ChunkedFile, chunksOf, type Tree } from '../format/tree';
import { hasContentOf } from '../local/audit';
import { wrongFileHash } from '../read/read-chunks';
import { BufferPool } from '../runtime/buffer-pool';
import { breathe } from '../runtime/pace';
import { createEntry } from './create-entry';

const WRITE_RUN_BYTES = 4 * MIB;

/** The kernel starts writing back late. Asking early lets the disk work while the network does. */
const WRITE_BACK_BYTES = 64 * MIB;

interface OpenFile {
  entry: ChunkedFile;
  /** Of the bytes that have arrived in order from the start, which in a cold pull is all of them. */
  hashed?: PartialHash;
  /** Of a resumed file. Up to here it may hold anything, so zeros have to be written. */
  dirtyBytes: number;
}

/** Takes chunks in any order, and writes each wherever the version needs it. */
export class ChunkWriter {
  /** The distinct bytes still wanted, and the bytes that they will take on disk. */
  missingBytes = 0;
  diskBytes = 0;
  private readonly files: OpenFile[] = [];
  // Each chunk heads a linked list of destinations. Zero ends a list.
  private readonly firstDestination: Uint32Array;
  /** The chunks that must be checked as they arrive. */
  private readonly needsOwnCheck: Uint8Array;
  private readonly destinations = { next: new Column(), file: new Column(), offset: new Column() };
  private readonly zeroChunks = new Map<number, boolean>();
  private run: { file: OpenFile; offset: number; length: number; buffer: Buffer } | undefined;
  private readonly runBuffers = new BufferPool(WRITE_RUN_BYTES);
  private writing: Promise<void> = Promise.resolve();
  private writingBack: Promise<void> | undefined;
  private writeBackFailure: unknown;
  private unflushedBytes = 0;

  constructor(
    private readonly root: string,
    private readonly tree: Tree,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.firstDestination = new Uint32Array(tree.chunks.count);
    this.needsOwnCheck = new Uint8Array(tree.chunks.count);
  }

  /** Asks for a file. `present` has the offsets of the chunks that a resumed file has already. */
  want(entry: ChunkedFile, resumed?: { present: Set<number>; size: number }): void {
    const present = resumed?.present;
    if (entry.chunks.length !== 1 && !present) this.create(entry, Buffer.alloc(0), entry.size > 0);
    const file = this.files.push({ entry, dirtyBytes: resumed?.size ?? 0 }) - 1;
    const { next, file: files, offset: offsets } = this.destinations;
    for (const { chunk, offset, size } of chunksOf(this.tree, entry)) {
      if (present?.has(offset)) continue;
      if (!this.wants(chunk)) this.missingBytes += size;
      // A file that is being resumed may have failed its own hash before; a check of each chunk then names the cause.
      if (present || entry.chunks.length === 1) this.needsOwnCheck[chunk] = 1;
      if (!this.isRepeatedZeros(chunk, size)) this.diskBytes += size;
      const row = next.length + 1;
      next.set(row - 1, this.firstDestination[chunk] as number);
      files.push(file);
      offsets.push(offset);
      this.firstDestination[chunk] = row;
    }
  }

  readonly wants = (chunk: number): boolean => this.firstDestination[chunk] !== 0;

  /** Whether `finish` will check this chunk as part of whole files. Hashing it twice would prove nothing more. */
  readonly checksLater = (chunk: number): boolean => this.needsOwnCheck[chunk] === 0;

  /** In storage order, since that is how an index numbers them. */
  missing(): number[] {
    const chunks: number[] = [];
    for (let chunk = 0; chunk < this.firstDestination.length; chunk++) if (this.wants(chunk)) chunks.push(chunk);
    return chunks;
  }

  async put(chunk: number, bytes: Buffer): Promise<void> {
    const { next, file: files, offset: offsets } = this.destinations;
    const rows: number[] = [];
    for (let row = this.firstDestination[chunk] as number; row !== 0; row = next.get(row - 1)) rows.push(row - 1);
    if (rows.length > 0) this.missingBytes -= bytes.length;
    this.firstDestination[chunk] = 0;
    for (const row of rows.reverse()) {
      const file = this.files[files.get(row)] as OpenFile;
      if (file.entry.chunks.length === 1) this.create(file.entry, bytes, false);
      else await this.append(file, offsets.get(row), bytes);
      await breathe(this.signal);
    }
  }

  /** Checks each file of several chunks against its own hash, which is what the id vouches for, and seals it. */
  async finish(): Promise<void> {
    await this.endRun();
    await this.writing;
    for (const { entry, hashed } of this.files) {
      if (entry.chunks.length < 2) continue;
      const path = this.pathOf(entry);
      // It may end in a hole.
      if (fs.statSync(path).size < entry.size) fs.truncateSync(path, entry.size);
      if (!(await hasContentOf(entry, path, this.signal, hashed))) throw wrongFileHash(entry);
      fs.chmodSync(path, fs.statSync(path).mode & 0o555);
    }
    await this.writingBack;
    // The kernel reports a failed write-back once, so a later flush would succeed.
    if (this.writeBackFailure) throw this.writeBackFailure;
  }

  /** After a failure: saves what has arrived, for the next run, and waits until nothing is being written. */
  async abandon(): Promise<void> {
    await this.endRun().catch(() => {});
    await Promise.allSettled([this.writing, this.writingBack]);
  }

  private create(entry: ChunkedFile, bytes: Buffer, writable: boolean): void {
    const mode = (entry.executable ? 0o555 : 0o444) | (writable ? 0o200 : 0);
    const path = this.pathOf(entry);
    const ranges = bytes.length > HOLE_BYTES ? [...withoutHoles(bytes, 0)] : undefined;
    if (!ranges || ranges[0]?.bytes.length === bytes.length) {
      createEntry(entry.path, () => fs.writeFileSync(path, bytes, { flag: 'wx', mode }));
      return;
    }
    const fd = createEntry(entry.path, () => fs.openSync(path, 'wx', mode));
    try {
      for (const range of ranges) {
        for (let at = 0; at < range.bytes.length; )
          at += fs.writeSync(fd, range.bytes, at, undefined, range.offset + at);
      }
      fs.ftruncateSync(fd, bytes.length);
    } finally {
      fs.closeSync(fd);
    }
  }

  /** A long run of zeros is one chunk again and again, and takes no room. */
  private isRepeatedZeros(chunk: number, size: number): boolean {
    if (!this.wants(chunk) || size < HOLE_BYTES) return false;
    const isZeros = this.zeroChunks.get(chunk) ?? this.tree.chunks.matches(chunk, zeros(size));
    this.zeroChunks.set(chunk, isZeros);
    return isZeros;
  }

  private async append(file: OpenFile, offset: number, bytes: Buffer): Promise<void> {
    if (offset === 0) file.hashed = { hash: createHash('sha256'), length: 0 };
    if (file.hashed?.length === offset) {
      file.hashed.hash.update(bytes);
      file.hashed.length += bytes.length;
    }
    const { run } = this;
    const continues = run?.file === file && run.offset + run.length === offset;
    if (!continues || run.length + bytes.length > WRITE_RUN_BYTES) await this.endRun();
    this.run ??= { file, offset, length: 0, buffer: this.runBuffers.take(WRITE_RUN_BYTES) };
    this.run.length += bytes.copy(this.run.buffer, this.run.length);
  }

  /** Starts writing the run, so that the next one is verified meanwhile. */
  private async endRun(): Promise<void> {
    const { run } = this;
    this.run = undefined;
    if (!run) return;
    await this.writing;
    const path = this.pathOf(run.file.entry);
    const written = { offset: run.offset, bytes: run.buffer.subarray(0, run.length) };
    const ranges = run.offset < run.file.dirtyBytes ? [written] : withoutHoles(written.bytes, written.offset);
    this.writing = writeRanges(path, ranges).then(() => this.runBuffers.give(run.buffer));
    this.writing.catch(() => {}); // Reported by the next await of it.
    this.unflushedBytes += run.length;
    if (this.unflushedBytes < WRITE_BACK_BYTES || this.writingBack) return;
    this.unflushedBytes = 0;
    this.writingBack = flush(path)
      .catch((error) => {
        this.writeBackFailure = error;
      })
      .finally(() => {
        this.writingBack = undefined;
      });
  }

  private pathOf(entry: ChunkedFile): string {
    return `${this.root}/${entry.path}`;
  }
}
