import { createHash, type Hash, webcrypto } from 'node:crypto';
import { Chunker } from '../format/chunker';

export interface HashedChunk {
  hash: Buffer;
  offset: number;
  size: number;
}

/** Cuts and hashes a file that arrives in windows. */
export class LargeFile {
  private readonly chunker = new Chunker();
  private readonly whole = createHash('sha256');
  /** A chunk that began in an earlier window. */
  private unfinished: Hash | undefined;
  private chunkStart = 0;
  private position = 0;

  constructor(private readonly size: number) {}

  /** The chunks that end in this window, and with the last window the hash of the file. */
  async take(window: Buffer): Promise<{ chunks: HashedChunk[]; sha256?: string }> {
    const chunks: Promise<HashedChunk>[] = [];
    for (let at = 0; at < window.length; ) {
      const cut = this.chunker.nextCut(window, at);
      const piece = window.subarray(at, cut < 0 ? undefined : cut);
      at += piece.length;
      this.position += piece.length;
      if (cut >= 0 || this.position === this.size) chunks.push(this.endChunk(piece));
      else this.unfinished = (this.unfinished ?? createHash('sha256')).update(piece);
    }
    this.whole.update(window);
    return {
      chunks: await Promise.all(chunks),
      sha256: this.position === this.size ? this.whole.digest('hex') : undefined,
    };
  }

  /** Web Crypto hashes in the thread pool, while this thread hashes the whole file. */
  private async endChunk(last: Buffer): Promise<HashedChunk> {
    const { unfinished, chunkStart: offset, position } = this;
    [this.unfinished, this.chunkStart] = [undefined, position];
    const hash = unfinished?.update(last).digest() ?? Buffer.from(await webcrypto.subtle.digest('SHA-256', last));
    return { hash, offset, size: position - offset };
  }
}
