// Data as jobs update it: small edits all over a file, so that every chunk differs.
import { seededRandom } from './random';
import { noise } from './trees';

/** bf16, spread as trained weights are. */
export function weights(length, seed = 'weights') {
  const draws = noise(length, seed);
  const [bytes, float] = [Buffer.alloc(length), new Float32Array(1)];
  const bits = new Uint32Array(float.buffer);
  for (let at = 0; at + 1 < length; at += 2) {
    // The sum of two even draws, with a third for the digits that they lack.
    float[0] = (draws[at] + draws[at + 1] + draws[(at * 7 + 3) % length] / 256 - 255.5) * 0.0002;
    bytes[at] = bits[0] >>> 16;
    bytes[at + 1] = bits[0] >>> 24;
  }
  return bytes;
}

/** A copy in which this share of the 16-bit values has moved by one step. */
export function nudged(bytes, share, seed = 1) {
  const [copy, random] = [Buffer.from(bytes), seededRandom(seed)];
  const skip = () => 2 * Math.floor(Math.log(1 - random.next()) / Math.log(1 - share));
  for (let at = skip(); at + 1 < copy.length; at += 2 + skip())
    copy.writeUInt16LE((copy.readUInt16LE(at) + (random.chance(0.5) ? 1 : -1)) & 0xffff, at);
  return copy;
}

export function table(rows, seed = 'table') {
  const text = noise(rows * 12, seed).toString('hex');
  const rowAt = (n) =>
    `${n},${text.slice(24 * n, 24 * n + 14)},${Number.parseInt(text.slice(24 * n + 14, 24 * n + 20), 16)}\n`;
  return Buffer.from(Array.from({ length: rows }, (_, n) => rowAt(n)).join(''));
}

/** A copy with one row in a thousand gone, and as many longer. */
export function revised(bytes, seed = 1) {
  const random = seededRandom(seed);
  const rows = bytes.toString().split('\n');
  const kept = rows.filter(() => !random.chance(0.001));
  return Buffer.from(kept.map((row) => (random.chance(0.001) ? `${row}${random.below(1000)}` : row)).join('\n'));
}

/** A copy with `length` new bytes after every `every`. */
export function grown(bytes, every, length) {
  const starts = Array.from({ length: Math.ceil(bytes.length / every) }, (_, n) => n * every);
  return Buffer.concat(starts.flatMap((at) => [bytes.subarray(at, at + every), noise(length, at)]));
}
