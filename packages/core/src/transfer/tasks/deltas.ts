import { type Compression, Compressor } from '../../format/compressor';
import { encodeDelta, isWorthwhile } from '../../format/delta/codec';
import { KIB } from '../../format/limits';

/** This much of the target is compressed, to estimate how well all of it would. */
const SAMPLE_BYTES = 256 * KIB;

/** From the first buffer to the second, at the first of the shifts that pays. Undefined if none does. */
export async function makeDelta(
  { shifts, compression }: { shifts: number[]; compression: Compression },
  buffers: Buffer[],
): Promise<{ bytes: Uint8Array; shift: number; savedBytes: number } | undefined> {
  const [base, target] = buffers as [Buffer, Buffer];
  const sample = target.subarray(0, SAMPLE_BYTES);
  const fullBytes = (target.length * (await new Compressor(compression).encode(sample)).length) / sample.length;
  for (const guess of shifts) {
    const { bytes, shift } = await encodeDelta(base, target, guess);
    if (isWorthwhile(bytes.length, fullBytes))
      return { bytes: new Uint8Array(bytes), shift, savedBytes: fullBytes - bytes.length };
  }
  return undefined;
}
