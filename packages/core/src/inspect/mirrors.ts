import type { Manifest } from '../format/manifest';
import { fingerprintOfState, type MirrorReport } from '../format/mirror';

export interface MirrorInfo {
  url: string;
  /** When `mirror` last said how far it had got. */
  mirroredAt: string;
  /** It has every change to a channel or a tag. */
  isCurrent: boolean;
}

export function mirrorsOf(reports: MirrorReport[], manifest: Manifest): MirrorInfo[] {
  const current = fingerprintOfState(manifest);
  return reports
    .filter(({ url }) => url !== manifest.mirror?.origin)
    .map(({ url, at, fingerprint }) => ({ url, mirroredAt: at, isCurrent: fingerprint === current }));
}
