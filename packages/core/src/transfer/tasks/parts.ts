import { readRange } from '../../disk/files';
import { yieldToEventLoop } from '../../runtime/pace';

/** Ranges of source files, which fill a buffer one after another. Those with no location are in it already. */
export interface SourceRanges {
  locations: (string | undefined)[];
  offsets: number[];
  lengths: number[];
}

/** Returns the number of the first part that could not be read whole. The caller knows what to say of that. */
export async function readParts(
  { locations, offsets, lengths }: SourceRanges,
  into: Buffer,
): Promise<number | undefined> {
  for (let part = 0, at = 0; part < lengths.length; at += lengths[part++] as number) {
    const location = locations[part];
    const length = lengths[part] as number;
    if (location === undefined) continue;
    try {
      const read = await readRange(location, offsets[part] as number, length, into.subarray(at, at + length));
      if (read.length < length) return part;
    } catch {
      return part;
    }
    await yieldToEventLoop();
  }
  return undefined;
}
