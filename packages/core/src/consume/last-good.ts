import { hasCode } from '../errors';
import type { LocalVersion } from '../install/local-version';
import type { Target } from '../local/record';
import type { CallOptions } from '../runtime/progress';
import type { Workplace } from './options';

/** The folder's own version, or else the seed's, if one of them is whole and acceptable. Makes no request. */
export async function installLastGood(
  { selector, installer }: Workplace,
  call: CallOptions,
): Promise<LocalVersion | undefined> {
  const attempt = async (target: Target): Promise<LocalVersion> => {
    selector.vouchFor(target);
    return installer.install(target, { ...call, offline: true });
  };
  for (const target of selector.lastGood()) {
    const local = await attempt(target).catch((error) => {
      if (!hasCode(error, 'not_found', 'signature')) throw error;
    });
    if (local) return local;
  }
  return undefined;
}
