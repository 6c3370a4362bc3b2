import { encodeBlock, entropyOf, RANDOM_BITS } from './codec';
import { KIB } from './limits';

/** `fast` compresses only what shrinks by a third, since less saves no time. `max` is for those who pay for bytes. */
export type Compression = 'fast' | 'max';

const FAST_RATIO = 0.68;
const MAX = { quality: 9, ratio: 0.98 };
/** Blocks whose entropy is this close, in bits a byte, are taken for more of the same. */
const ALIKE_BITS = 0.2;
const TEST_PIECE_BYTES = 16 * KIB;

/** Encodes a run of blocks. The result depends on those blocks alone, so that packs are the same every time. */
export class Compressor {
  /** The entropy of the last block that did not shrink enough. */
  private failedBits: number | undefined;
  private hasLastPaid = false;

  constructor(private readonly compression: Compression) {}

  /** Returns `raw` itself if it is to be stored as it is. */
  async encode(raw: Buffer): Promise<Buffer> {
    const bits = entropyOf(raw);
    if (bits !== undefined && bits > RANDOM_BITS) return raw;
    if (this.compression === 'max') return this.smallest(raw, bits);
    if (bits !== undefined && Math.abs(bits - (this.failedBits ?? -1)) < ALIKE_BITS) return raw;
    const mayPay = this.hasLastPaid || (await mayShrinkEnough(raw, bits));
    const stored = mayPay ? await encodeBlock(raw, 1, FAST_RATIO) : raw;
    this.hasLastPaid = stored !== raw;
    this.failedBits = this.hasLastPaid ? undefined : bits;
    return stored;
  }

  private async smallest(raw: Buffer, bits: number | undefined): Promise<Buffer> {
    const quick = await encodeBlock(raw, 1, MAX.ratio);
    // Weights have no repeats, so a longer search would take twenty times as long to find none.
    const hasNoRepeats = bits !== undefined && bits > 5 && quick.length > (0.98 * raw.length * bits) / 8;
    const thorough = hasNoRepeats ? quick : await encodeBlock(raw, MAX.quality, MAX.ratio);
    return thorough.length < quick.length ? thorough : quick;
  }
}

/** Past some entropy only repeats can save enough, and a small piece tells whether there are any. */
async function mayShrinkEnough(raw: Buffer, bits: number | undefined): Promise<boolean> {
  if (bits === undefined || bits < 8 * FAST_RATIO) return true;
  const start = (raw.length - TEST_PIECE_BYTES) >>> 1;
  const piece = raw.subarray(start, start + TEST_PIECE_BYTES);
  return (await encodeBlock(piece, 1, (0.95 * bits) / 8)) !== piece;
}
