// The origin is frozen before the mirror becomes writable, so that a kill in between leaves no writable copy, and not two.
import { hasCode, invalidInput, quote, SnapsetError } from '../errors';
import { withLogNumbered } from '../format/history';
import { isoTime, type Manifest } from '../format/manifest';
import { fingerprintOfState, homeOf, TAKE_OVER_GAP } from '../format/mirror';
import { runningRollout } from '../format/rollout';
import type { Dataset } from '../manifest/dataset';
import { swapManifest } from '../manifest/swap';
import type { CallOptions } from '../runtime/progress';
import { addTransfer } from '../transfer/write/prefix-writer';
import { type MirrorResult, noChange, updateMirror } from './update';

const RELEASE_AGAIN =
  'Workers that have seen a later release will not follow this dataset until its next one. Publish, or run `snapset promote --again`, on each channel';

type Settings = CallOptions & { repair: boolean };

export async function takeOver(origin: Dataset, mirror: Dataset, settings: Settings): Promise<MirrorResult> {
  const { signal } = settings;
  const own = (await mirror.read(signal))?.manifest;
  const found = await origin.manifest(signal).catch((error) => {
    if (own && hasCode(error, 'unreachable', 'not_found')) return error;
    throw error;
  });
  if (own?.takenOver && !own.mirror) {
    if (settings.repair)
      throw invalidInput(
        `${mirror.url} has taken over already, so --repair cannot change it`,
        'Bring a damaged version over with `snapset copy --full`.',
      );
    return freezeAfterwards(origin, mirror, { own, found }, signal);
  }
  if (found instanceof SnapsetError)
    return takeOverWithoutOrigin(origin, mirror, { own: own as Manifest, problem: found }, signal);

  origin.objects.assertWritable();
  assertMayFreeze(origin.url, found, own?.mirror?.id);
  if (own?.dataset === found.dataset) assertIsOrigin(origin.url, found, mirror.url, own);
  // Most of the copying is done while the origin still takes changes. It is not frozen for a mirror that lacks objects.
  const first = await updateMirror(origin, mirror, { ...settings, mode: settings.repair ? 'repair' : 'recheck' });
  const id = (await mirror.manifest(signal)).mirror?.id;
  if (id === undefined) return { ...first, takenOver: { isOriginFrozen: true } };
  await freeze(origin, { url: mirror.url, id }, signal);
  const last = await updateMirror(origin, mirror, { ...settings, mode: 'changes' });
  const taken = await swapManifest(mirror, (manifest, now) => manifest.mirror && writable(manifest, now), {
    signal,
    evenIfReadOnly: true,
  });
  addTransfer(first, last);
  return {
    ...first,
    changed: true,
    revision: taken.revision,
    versions: [...first.versions, ...last.versions],
    addedTags: first.addedTags + last.addedTags,
    removedTags: first.removedTags + last.removedTags,
    takenOver: { isOriginFrozen: true },
    warnings: [...new Set([...first.warnings, ...last.warnings]), ...rolloutWarnings(mirror.url, taken)],
  };
}

/** A backup, or a mistyped URL, is not the origin. The real one would go on taking changes. */
function assertIsOrigin(url: string, { home }: Manifest, mirrorUrl: string, { mirror }: Manifest): void {
  if (!mirror || mirror.origin === url || home === homeOf(url)) return;
  throw invalidInput(
    `${url} is not the origin of ${mirrorUrl}`,
    `Nothing was changed. Take over from ${mirror.origin}.`,
  );
}

function assertMayFreeze(url: string, { mirror }: Manifest, successor: string | undefined): void {
  if (!mirror || (mirror.successor !== undefined && mirror.successor === successor)) return;
  throw new SnapsetError('conflict', `${url} is itself a mirror of ${mirror.origin}, which could still be changed`, {
    hint: 'Nothing was changed. Give that dataset as the one to take over from.',
  });
}

/** Makes the origin a mirror of its successor. Of two take-overs, only one gets past this swap. */
function freeze(
  origin: Dataset,
  successor: { url: string; id: string; fingerprint?: string },
  signal?: AbortSignal,
): Promise<Manifest> {
  const change = (manifest: Manifest, now: number): Manifest | undefined => {
    assertMayFreeze(origin.url, manifest, successor.id);
    if (manifest.mirror) return undefined;
    const fingerprint = fingerprintOfState(manifest);
    const state = {
      revision: manifest.revision + 1,
      mirroredAt: isoTime(now),
      fingerprint,
      hasOwnChanges: fingerprint !== (successor.fingerprint ?? fingerprint) || undefined,
    };
    return {
      ...manifest,
      mirror: { id: origin.runtime.token(), origin: successor.url, successor: successor.id, ...state },
    };
  };
  return swapManifest(origin, change, { signal, repeatable: true, evenIfReadOnly: true });
}

function writable({ mirror, ...manifest }: Manifest, now: number): Manifest {
  const rest = manifest as Manifest;
  return {
    ...rest,
    takenOver: mirror && { mirror: mirror.id, at: isoTime(now), fingerprint: fingerprintOfState(rest) },
  };
}

/** Workers may have seen releases that never reached the mirror, and would ignore a new one with a lower number. */
function withGap(given: Manifest): Manifest {
  const manifest = withLogNumbered(given);
  const channels = Object.entries(manifest.channels).map(([name, channel]) => {
    return [name, { ...channel, nextSequence: (channel.nextSequence ?? channel.release.sequence + 1) + TAKE_OVER_GAP }];
  });
  return {
    ...manifest,
    channels: Object.fromEntries(channels),
    sequenceFloor: (manifest.sequenceFloor ?? 0) + TAKE_OVER_GAP,
    revision: manifest.revision + TAKE_OVER_GAP,
    lastLogNumber: manifest.lastLogNumber + TAKE_OVER_GAP,
  };
}

async function takeOverWithoutOrigin(
  origin: Dataset,
  mirror: Dataset,
  { own, problem }: { own: Manifest; problem: SnapsetError },
  signal?: AbortSignal,
): Promise<MirrorResult> {
  if (!own.mirror)
    throw invalidInput(
      `${mirror.url} is not a mirror`,
      'It can be changed already. Give the origin first, and then the mirror.',
    );
  assertIsOrigin(origin.url, own, mirror.url, own);
  const change = (manifest: Manifest, now: number): Manifest | undefined =>
    manifest.mirror && withGap(writable(manifest, now));
  const taken = await swapManifest(mirror, change, { signal, evenIfReadOnly: true });
  return {
    ...noChange(taken.revision),
    changed: true,
    takenOver: { isOriginFrozen: false },
    warnings: [notFrozen(origin, problem), RELEASE_AGAIN, ...rolloutWarnings(mirror.url, taken)],
  };
}

/** The mirror has taken over already. Running the same command again freezes an origin that has come back. */
async function freezeAfterwards(
  origin: Dataset,
  mirror: Dataset,
  { own, found }: { own: Manifest; found: Manifest | SnapsetError },
  signal?: AbortSignal,
): Promise<MirrorResult> {
  const result = noChange(own.revision);
  if (found instanceof SnapsetError)
    return { ...result, takenOver: { isOriginFrozen: false }, warnings: [notFrozen(origin, found)] };
  const { takenOver } = own as Manifest & Required<Pick<Manifest, 'takenOver'>>;
  if (found.dataset !== own.dataset)
    throw new SnapsetError('conflict', `${mirror.url} holds another dataset`, {
      hint: 'Nothing was changed. Check both URLs.',
    });
  if (origin.url === mirror.url) throw invalidInput(`${mirror.url} was given twice`, 'Give the old origin first.');
  if (found.mirror) return { ...result, takenOver: { isOriginFrozen: true } };
  if (found.takenOver && found.takenOver.at >= takenOver.at) {
    throw new SnapsetError('conflict', `${origin.url} has taken over as well, and not before ${mirror.url}`, {
      hint: 'Nothing was changed. Give the old origin first, and then the dataset that took over from it.',
    });
  }
  const frozen = await freeze(
    origin,
    { url: mirror.url, id: takenOver.mirror, fingerprint: takenOver.fingerprint },
    signal,
  );
  if (frozen.mirror?.hasOwnChanges)
    result.warnings.push(
      `${origin.url} has changes that ${mirror.url} never got. \`snapset log\` and \`snapset tags\` there show them, and \`snapset copy\` brings a version over`,
    );
  return { ...result, changed: true, takenOver: { isOriginFrozen: true } };
}

function notFrozen(origin: Dataset, { message }: SnapsetError): string {
  return `${origin.url} is not frozen, and its last changes may be missing here (${message}). Stop its publishers, and run this command again if it comes back`;
}

/** A running rollout comes along in the manifest, but its `rollout` command does not. */
function rolloutWarnings(url: string, { channels }: Manifest): string[] {
  return Object.entries(channels)
    .filter(([, channel]) => runningRollout(channel))
    .map(
      ([name]) =>
        `The rollout to ${quote(name)} stands still. Once the workers report to ${url}, run its \`snapset rollout\` command there, or end it with \`snapset rollback\``,
    );
}
