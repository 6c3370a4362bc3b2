import { sha256Hex } from '../../format/hash';
import { packName } from '../../format/keys';
import { MAX_PACK_BYTES } from '../../format/limits';
import type { IndexedObject } from '../../format/version-index';

/** Puts deltas one after another into packs. They are stored as packs since older collectors delete no other kind of key. */
export class DeltaPacks {
  /** Those that have been stored, in order. */
  readonly packs: IndexedObject[] = [];
  /** The size of the pack that is being filled. */
  unsentBytes = 0;
  private unsent: Buffer[] = [];

  constructor(private readonly put: (pack: IndexedObject, body: Buffer, signal: AbortSignal) => Promise<void>) {}

  /** Returns the number of the pack that will hold the delta, and its offset there. */
  async add(delta: Buffer, signal: AbortSignal): Promise<{ pack: number; offset: number }> {
    if (this.unsentBytes + delta.length > MAX_PACK_BYTES) await this.flush(signal);
    this.unsent.push(delta);
    this.unsentBytes += delta.length;
    return { pack: this.packs.length, offset: this.unsentBytes - delta.length };
  }

  async flush(signal: AbortSignal): Promise<void> {
    if (this.unsentBytes === 0) return;
    const body = Buffer.concat(this.unsent);
    this.unsent = [];
    this.unsentBytes = 0;
    const sha256 = sha256Hex(body);
    const pack = { name: packName(sha256), sha256, size: body.length };
    await this.put(pack, body, signal);
    this.packs.push(pack);
  }
}
