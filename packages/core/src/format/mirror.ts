import * as z from 'zod';
import { sha256Hex } from './hash';
import { MIRRORS_FOLDER } from './keys';
import { FORMAT } from './limits';
import type { Manifest } from './manifest';
import { time } from './release';

/** After a take-over from an origin that could not be read, every counter skips this many, to pass the origin's. */
export const TAKE_OVER_GAP = 1000;

/** What `mirror` leaves at its source, so that `status` there can list the mirrors. */
export const mirrorReportSchema = z.object({
  format: z.literal(FORMAT),
  url: z.string(),
  at: time,
  fingerprint: z.string(),
});

export type MirrorReport = z.infer<typeof mirrorReportSchema>;

export function mirrorReportKey(url: string): string {
  return `${MIRRORS_FOLDER}${homeOf(url)}.json`;
}

/** A hash stands for the URL, since a manifest may be public and the path that it was written through may not be. */
export function homeOf(url: string): string {
  return sha256Hex(url).slice(0, 16);
}

/** It changes with every change that a person makes to a channel or a tag, and with nothing that a collector does. */
export function fingerprintOfState({ channels, log, tags }: Manifest): string {
  const states = Object.entries(channels).map(([name, { release, pinned, held }]) =>
    [name, release.sequence, release.prefix, pinned?.at, held?.prefix].join(' '),
  );
  return sha256Hex(JSON.stringify([states.sort(), log.at(-1)?.at, tags?.changes ?? 0])).slice(0, 16);
}

export function fingerprintOfNames(names: string[]): string {
  return sha256Hex(names.toSorted().join('\n')).slice(0, 16);
}

/** Whether the manifest was written through another URL. Releases before 0.3.0 do not record that. */
export function isReadElsewhere(url: string, { home, mirror }: Pick<Manifest, 'home' | 'mirror'>): boolean {
  const written = mirror?.home ?? home;
  return written !== undefined && written !== homeOf(url);
}
