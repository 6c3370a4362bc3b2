// `rollback` is typed in a hurry, so it refuses the likely mistakes.
import * as z from 'zod';
import { invalidInput, quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import type { Manifest, Version } from '../format/manifest';
import { runningRollout } from '../format/rollout';
import { shapeOf } from '../input/option-shapes';
import { parseOptions } from '../input/options';
import { type Act, moveBack, needsSigning } from '../manifest/channels';
import { commandHint } from '../manifest/command-hint';
import type { Dataset } from '../manifest/dataset';
import { assertExpected } from '../manifest/expect';
import {
  isScheduled,
  liveRelease,
  newestRelease,
  previousId,
  referencedChannel,
  requireChannel,
  resolveVersion,
  versionWithId,
} from '../manifest/lookup';
import { detailsOf, rollBackRollout } from '../manifest/rollouts';
import { droppedPatchWarnings, stillWaitingWarnings } from '../manifest/side-effects';
import { assertHasSigned, hasSignedVersion, isFromOlderRelease } from '../manifest/signing';
import { failedRolloutOf, rolledBackIds } from '../manifest/withdrawals';
import { ROLLBACK } from '../options';
import { apply, type ChannelCommand, commandOptions, type ReleaseResult } from './apply';
import { isPinnedOnPurpose, nothingLive, withPin } from './pins';
import type { ChannelOptions } from './release';
import { resolveTags } from './tag-references';

/** For this long after a rollout has rolled itself back, an operator may still be answering its alarm. */
const JUST_ROLLED_BACK_MS = 3_600_000;

export interface RollbackOptions extends ChannelOptions {
  /** Default: the version that the channel served before. Rolling back again goes further back. */
  version?: string;
  // Generated from the table of options: ROLLBACK without PIN
  /** Also pin the channel, so that the next publish does not undo the rollback. */
  pin?: boolean;
  /** Go ahead only if this is the version to roll back from, or the one that waits for `unpin`. */
  expect?: string;
  // End of the generated part.
}

const rollbackOptions = { ...shapeOf(ROLLBACK), ...commandOptions, version: z.string().optional() };

type Settings = z.output<z.ZodObject<typeof rollbackOptions>>;
type Step = ReturnType<ChannelCommand['step']>;

export async function rollback(dataset: Dataset, options: RollbackOptions = {}): Promise<ReleaseResult> {
  const parsed = parseOptions(rollbackOptions, options);
  const tagWarnings: string[] = [];
  const settings = await resolveTags(dataset, await dataset.manifest(parsed.signal), parsed, tagWarnings);
  return apply(
    dataset,
    settings,
    {
      action: 'rollback',
      followsRead: true,
      meaning(manifest, now) {
        if (settings.version !== undefined) return resolveVersion(manifest, settings.version, now).id;
        const channel = requireChannel(manifest, settings.channel);
        return [newestRelease(channel).version, previousId(channel, now)];
      },
      step(manifest, now, act) {
        assertExpected(manifest, now, settings, newestRelease(requireChannel(manifest, act.channel)).version);
        const { version, warnings } =
          settings.version === undefined
            ? previousVersion(manifest, now, act, settings)
            : { version: namedVersion(manifest, now, act, settings.version), warnings: [] };
        const step = moveBackTo(manifest, now, { ...act, version }, settings);
        const after = step.next ?? manifest;
        warnings.push(
          ...droppedPatchWarnings(manifest, after, act.channel),
          ...stillWaitingWarnings(after, act.channel),
        );
        return { ...step, warnings };
      },
    },
    tagWarnings,
  );
}

function moveBackTo(manifest: Manifest, now: number, move: Act & { version: Version }, { pin }: Settings): Step {
  const { id } = move.version;
  const before = requireChannel(manifest, move.channel);
  const withdrawn = newestRelease(before).version;
  const pinned = pin && !isPinnedOnPurpose(before) ? withPin(manifest, now, move) : undefined;
  const rollout = runningRollout(before);
  if (rollout) {
    const end = {
      outcome: 'aborted',
      reason: move.message?.slice(0, 200).toWellFormed() ?? 'Someone ran rollback',
    } as const;
    const next = rollBackRollout(pinned ?? manifest, now, move, rollout, end);
    return { version: id, next, details: detailsOf(rollout, 'aborted') };
  }
  if (withdrawn === id && !isScheduled(before.release, now)) return { version: id, next: pinned };
  return { version: id, next: moveBack(pinned ?? manifest, now, move, withdrawn) };
}

function namedVersion(manifest: Manifest, now: number, act: Act, reference: string): Version {
  const { channel: name } = act;
  const channel = requireChannel(manifest, name);
  const version = resolveVersion(manifest, reference, now);
  const cannot = `Cannot roll the channel ${quote(name)} back to ${shortId(version.id)}`;
  if (runningRollout(channel)?.release.version === version.id) {
    throw invalidInput(
      `${cannot}: that is the version that it is rolling out`,
      `Nothing was changed. To end the rollout, give no version: ${commandHint('rollback', act)}.`,
    );
  }
  if (failedRolloutOf(manifest, name, version.id) && rolledBackIds(manifest, name).includes(version.id)) {
    throw invalidInput(
      `${cannot}: the rollout of that version has been rolled back already`,
      'Nothing was changed. To run it after all, promote it.',
    );
  }
  const wasServed = channel.history.includes(version.id) || liveRelease(channel, now)?.version === version.id;
  if (reference !== name && referencedChannel(manifest, reference) && !wasServed) {
    throw invalidInput(
      `${cannot}: that is the version of the channel ${quote(reference)}, and is not one that it had before`,
      `Nothing was changed. Leave the version out to roll back ${quote(name)}, or write --channel ${reference} to roll back that one.`,
    );
  }
  return version;
}

function previousVersion(
  manifest: Manifest,
  now: number,
  act: Act,
  { expect, pin }: Settings,
): { version: Version; warnings: string[] } {
  const channel = requireChannel(manifest, act.channel);
  if (!liveRelease(channel, now)) throw nothingLive(act);
  if (expect === undefined) assertNotJustRolledBack(manifest, now, act);
  const id = previousId(channel, now);
  const version = id === undefined ? undefined : versionWithId(manifest, id);
  if (version) return { version, warnings: checkSigner(manifest, version, act, { pin }) };
  const problem = id ? `its previous version, ${shortId(id)}, has been collected` : 'it has no earlier version';
  throw new SnapsetError('not_found', `Cannot roll back the channel ${quote(act.channel)}: ${problem}`, {
    hint: 'Name a version from `snapset status`, or publish the old files again.',
  });
}

function assertNotJustRolledBack(manifest: Manifest, now: number, act: Act): void {
  const { rollout, release } = requireChannel(manifest, act.channel);
  if (rollout?.end?.outcome !== 'failed' || now - Date.parse(rollout.end.at) > JUST_ROLLED_BACK_MS) return;
  if (release.sequence !== rollout.release.sequence + 1) return;
  const stable = shortId(release.version);
  throw new SnapsetError(
    'conflict',
    `The rollout of ${shortId(rollout.release.version)} rolled itself back at ${rollout.end.at}, so the channel ${quote(act.channel)} is on ${stable} already`,
    {
      hint: `Nothing was changed. ${commandHint('pin', act)} holds it there. To go further back, add --expect ${stable}.`,
    },
  );
}

/** Nothing shows who signed an older release's version. A rollback must still work after an upgrade, so that warns. */
function checkSigner(manifest: Manifest, version: Version, act: Act, { pin }: Pick<Settings, 'pin'>): string[] {
  const id = shortId(version.id);
  if (!act.key || hasSignedVersion(manifest, version.id, act.key)) return [];
  const isUnknown = isFromOlderRelease(manifest, version.id) && !needsSigning(manifest, act);
  const byId = commandHint('rollback', act, id, ...(pin ? ['--pin'] : []));
  if (!isUnknown) assertHasSigned(manifest, version, act, `name it: ${byId}`);
  return [
    `Nothing shows which key signed ${id}, which ${quote(version.by)} published. That is usual for a version from an older snapset`,
  ];
}
