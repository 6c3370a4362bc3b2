// What is different about a mirror, and about a copy that another tool has made. All pure.
import { advisesChange, invalidInput, SnapsetError } from '../errors';
import type { Manifest } from '../format/manifest';
import { isReadElsewhere } from '../format/mirror';

type Provenance = Pick<Manifest, 'home' | 'mirror' | 'isBeingDeleted'>;

export const FINISH_DELETING = 'If `snapset delete` was stopped, run it again.';

export function assertAcceptsChanges(url: string, manifest: Manifest | undefined): void {
  if (manifest?.isBeingDeleted) throw invalidInput(`${url} is being deleted`, FINISH_DELETING);
  if (!manifest?.mirror) return;
  throw invalidInput(
    `${url} is a mirror of ${manifest.mirror.origin}, and refuses changes`,
    'Make the change there. If that dataset is lost, `snapset mirror <from> <to> --take-over` makes this one writable.',
  );
}

/** The remedy for damage, where that is not to publish again. `manifest` was read from `url`. */
export function remedyOnCopy(url: string, manifest: Provenance | undefined): string | undefined {
  const mayBeFilling =
    manifest && isReadElsewhere(url, manifest)
      ? 'If another tool is still copying the dataset here, some objects may not have arrived yet, so try again later. If not, '
      : undefined;
  if (manifest?.mirror)
    return `This is a mirror of ${manifest.mirror.origin}. ${mayBeFilling ?? ''}\`snapset mirror <from> <to> --repair\` replaces what is damaged.`;
  return mayBeFilling && `${mayBeFilling}run \`snapset verify\` on the URL that the dataset is written through.`;
}

/**
 * A change to a copy would be refused or overwritten, so no hint may advise one. The hint of the result is final, so a
 * command with two datasets can fit it to the one that it reads, and nothing then fits it to the other.
 */
export function withAdviceForCopy(error: SnapsetError, url: string, manifest: Provenance | undefined): SnapsetError {
  if (!advisesChange(error)) return error;
  if (manifest?.isBeingDeleted)
    return new SnapsetError('not_found', `${url} is being deleted`, { hint: FINISH_DELETING });
  const { code, message, cause, transient, retryAfterMs, stack } = error;
  const hint = (code === 'integrity' ? remedyOnCopy(url, manifest) : adviceOnMirror(manifest)) ?? error.hint;
  return Object.assign(new SnapsetError(code, message, { hint, cause, transient, retryAfterMs }), { stack });
}

function adviceOnMirror(manifest: Provenance | undefined): string | undefined {
  if (!manifest?.mirror) return undefined;
  return `This is a mirror, which may be behind. Changes are made at ${manifest.mirror.origin}, and \`snapset mirror\` brings them here.`;
}
