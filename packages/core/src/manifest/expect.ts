import { invalidInput, quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import type { Manifest } from '../format/manifest';
import { isIdStart, referencedChannel, resolveVersion, tipOf } from './lookup';

/** Throws unless the channel's newest version is the one that `--expect` names. `orElse` is another id that will do. */
export function assertExpected(
  manifest: Manifest | undefined,
  now: number,
  { expect, channel }: { expect?: string; channel: string },
  orElse?: string,
): void {
  if (expect === undefined) return;
  const actual = tipOf(manifest, channel)?.id;
  const isChannel = manifest && referencedChannel(manifest, expect);
  if (expect === channel || (!isChannel && expect !== 'none' && !isIdStart(expect))) {
    throw invalidInput(`Cannot expect ${quote(expect)}`, 'Give an id or its start, another channel, or "none".');
  }
  const wanted = isChannel ? resolveVersion(manifest, expect, now).id : expect.toLowerCase();
  if (expect === 'none' ? actual === undefined : actual?.startsWith(wanted) || orElse?.startsWith(wanted)) return;
  throw new SnapsetError(
    'conflict',
    `The newest version of the channel ${quote(channel)} is ${actual ? shortId(actual) : 'none'}, not ${quote(expect)}`,
    { hint: 'A version that is scheduled, or waits for unpin, counts too. See `snapset log`, then try again.' },
  );
}
