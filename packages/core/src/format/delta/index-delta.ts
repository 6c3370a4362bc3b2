import { yieldToEventLoop } from '../../runtime/pace';
import { KIB, MIB } from '../limits';
import { sumOf } from '../tree';
import { damagedDelta } from './byte-stream';
import { type IndexDelta, MAX_TARGET_BYTES } from './catalogue';
import { applyDelta, encodeDelta, isWorthwhile } from './codec';

const MARGIN_BYTES = 4 * MIB;
/** Less would not be worth another object. */
const MIN_SAVING_BYTES = 8 * KIB;

/** The deltas that turn one encoded index into the next. There are none if they would not pay. */
export async function deltasOfIndex(before: Buffer, index: Buffer, signal?: AbortSignal): Promise<IndexDelta[]> {
  const deltas: IndexDelta[] = [];
  if (index.length <= MIN_SAVING_BYTES) return deltas;
  for (let start = 0, shift = 0; start < index.length; start += MAX_TARGET_BYTES) {
    const target = index.subarray(start, start + MAX_TARGET_BYTES);
    const offset = Math.min(Math.max(start + shift - MARGIN_BYTES, 0), before.length);
    const base = before.subarray(offset, offset + target.length + 2 * MARGIN_BYTES);
    const delta = await encodeDelta(base, target, start + shift - offset);
    if (delta.bytes.length > MAX_TARGET_BYTES) return [];
    deltas.push({ length: target.length, base: { offset, length: base.length }, bytes: delta.bytes });
    shift = offset + delta.shift - start;
    await yieldToEventLoop(signal);
  }
  const size = sumOf(deltas, ({ bytes }) => bytes.length);
  return isWorthwhile(size, index.length) && index.length - size >= MIN_SAVING_BYTES ? deltas : [];
}

/** The caller checks the result against its hash. */
export async function indexFromDeltas(
  before: Buffer,
  deltas: IndexDelta[],
  size: number,
  signal?: AbortSignal,
): Promise<Buffer> {
  if (sumOf(deltas, ({ length }) => length) !== size) throw damagedDelta('it makes an index of another size');
  const index = Buffer.allocUnsafe(size);
  let start = 0;
  for (const { length, base, bytes } of deltas) {
    await applyDelta(
      before.subarray(base.offset, base.offset + base.length),
      bytes,
      index.subarray(start, start + length),
    );
    start += length;
    await yieldToEventLoop(signal);
  }
  return index;
}
