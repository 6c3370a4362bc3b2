import { sha256Hex } from '../../format/hash';
import { packName } from '../../format/keys';
import { MAX_PACK_BYTES } from '../../format/limits';
import type { IndexedObject } from '../../format/version-index';
import { copyBytes } from '../../runtime/bytes';
import type { PrefixWriter } from '../../transfer/write/prefix-writer';

/** Puts deltas one after another into packs. They are stored as packs since older collectors delete no other kind of key. */
export class DeltaPacks {
  /** Those that have been stored, in order. */
  readonly packs: IndexedObject[] = [];
  /** How much of the next pack has been filled. */
  unsentBytes = 0;
  private body: Buffer | undefined;

  constructor(
    private readonly writer: PrefixWriter,
    /** In the delta layout, deltas are the content, which the publisher's cache keeps. */
    private readonly options = { isContent: false },
  ) {}

  /** Returns the number of the pack that will hold the delta, and its offset there. */
  async add(delta: Buffer, signal: AbortSignal): Promise<{ pack: number; offset: number }> {
    if (this.unsentBytes + delta.length > MAX_PACK_BYTES) await this.flush(signal);
    const offset = this.unsentBytes;
    // Only a catalogue can be larger than a pack.
    this.body ??= this.writer.newBody(Math.max(delta.length, MAX_PACK_BYTES));
    this.unsentBytes += copyBytes(delta, this.body, offset);
    return { pack: this.packs.length, offset };
  }

  async flush(signal: AbortSignal): Promise<void> {
    const body = this.body?.subarray(0, this.unsentBytes);
    if (!body) return;
    this.body = undefined;
    this.unsentBytes = 0;
    const sha256 = sha256Hex(body);
    const pack = { name: packName(sha256), sha256, size: body.length };
    await (this.options.isContent ? this.writer.putPack(pack, body, signal) : this.writer.put(pack, body, signal));
    this.packs.push(pack);
  }
}
