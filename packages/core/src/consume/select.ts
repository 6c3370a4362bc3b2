import { quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import { type Manifest, type Release, versionAt } from '../format/manifest';
import { untrusted, verifyRelease } from '../format/signature';
import type { Folder } from '../local/folder';
import { isLater, type Target } from '../local/record';
import { ReleaseMemory } from '../local/seen-releases';
import { isScheduled, requireChannel, resolveVersion } from '../manifest/lookup';
import type { FollowSettings } from './options';

/** What a consumer should run now, and what it should have ready for a cut-over. */
export interface Selection {
  live?: Target;
  next?: Target;
  /** The manifest is older than one seen before, and is to be ignored. */
  stale?: boolean;
}

/** Decides which releases a consumer accepts: never an earlier one, and only signed ones if it trusts keys. */
export class Selector {
  private readonly memory: ReleaseMemory;

  constructor(
    private readonly url: string,
    private readonly folder: Folder,
    private readonly seed: Folder | undefined,
    private readonly settings: FollowSettings,
  ) {
    this.memory = new ReleaseMemory(folder);
  }

  async select(manifest: Manifest, now: number): Promise<Selection> {
    const { channel, version } = this.settings;
    if (version !== undefined) return { live: await this.selectVersion(manifest, version, now) };
    const current = this.folder.currentTarget();
    const seen = this.highestSeen(manifest.dataset, channel, current);
    const { release, outgoing } = requireChannel(manifest, channel);
    const newest = this.accept(manifest, channel, release);
    if (release.sequence < seen) {
      if (this.trusting) throw replayed(release, seen);
      return { stale: true };
    }
    this.memory.note(manifest.dataset, channel, release.sequence, this.trusting);
    await this.memory.save();

    // Once this folder has switched, a clock that steps back does not undo it.
    const switched =
      current?.release !== undefined &&
      !isLater(newest, current) &&
      current.dataset === manifest.dataset &&
      current.channel === channel;
    if (!isScheduled(release, now) || switched) return { live: newest };
    // The first signed release of a channel may be scheduled to follow an unsigned one.
    const usable = outgoing && (!this.trusting || this.isSigned(manifest, channel, outgoing));
    const live = usable ? this.accept(manifest, channel, outgoing) : undefined;
    return { live: isLater(current, live) ? undefined : live, next: newest };
  }

  /** The version in this folder, or else the seed's, for a start with no store. */
  lastGood(): Target[] {
    const { channel, version, include } = this.settings;
    const own = this.folder.currentTarget();
    const seeded = this.seed?.currentTarget();
    const candidates = [
      own?.url === this.url && (version !== undefined || own.channel === channel) ? own : undefined,
      isLater(own, seeded) ? undefined : seeded,
    ];
    return candidates
      .filter((target) => target !== undefined)
      .filter((target) => version === undefined || target.version.id.startsWith(version.toLowerCase()))
      .map((target) => ({
        ...target,
        url: this.url,
        channel: target.release && channel,
        release: target.channel === channel ? target.release : undefined,
        include,
      }));
  }

  /** A local version gets no more trust than the store's. */
  vouchFor({ dataset, release, version }: Target): void {
    const { channel, trust } = this.settings;
    if (this.trusting) {
      if (!release)
        throw untrusted(`The local version ${shortId(version.id)} is not a signed release of ${quote(channel)}`);
      verifyRelease({ dataset, channel, release, version }, trust);
    }
    if (release) this.memory.note(dataset, channel, release.sequence, this.trusting);
  }

  private get trusting(): boolean {
    return this.settings.trust.length > 0;
  }

  private highestSeen(dataset: string, channel: string, current: Target | undefined): number {
    const installed = [current, this.seed?.currentTarget()].filter(
      (target) => target?.dataset === dataset && target.channel === channel,
    );
    return Math.max(
      this.memory.recall(dataset, channel).sequence,
      ...installed.map((target) => target?.release?.sequence ?? 0),
    );
  }

  private accept(manifest: Manifest, channel: string, release: Release): Target {
    const target = {
      url: this.url,
      dataset: manifest.dataset,
      channel,
      release,
      version: versionAt(manifest, release),
      include: this.settings.include,
    };
    if (!this.trusting) return target;
    verifyRelease(target, this.settings.trust);
    // A whole manifest copied from another dataset has signatures that verify, if one key signs both.
    const { trustedDataset = manifest.dataset } = this.memory.recall(manifest.dataset, channel);
    if (trustedDataset === manifest.dataset) return target;
    throw untrusted(
      'The manifest belongs to another dataset than the one this folder follows',
      'If the dataset was created anew on purpose, use a fresh folder.',
    );
  }

  private isSigned(manifest: Manifest, channel: string, release: Release): boolean {
    try {
      return this.accept(manifest, channel, release) !== undefined;
    } catch {
      return false;
    }
  }

  /** Naming a version is going back on purpose, so sequence numbers do not apply. Signatures do. */
  private async selectVersion(manifest: Manifest, reference: string, now: number): Promise<Target> {
    const version = resolveVersion(manifest, reference, now);
    if (!this.trusting) return { url: this.url, dataset: manifest.dataset, version, include: this.settings.include };
    for (const [channel, { release, outgoing }] of Object.entries(manifest.channels)) {
      const named = [release, outgoing].find(
        (candidate) => candidate?.version === version.id && this.isSigned(manifest, channel, candidate),
      );
      if (named) return { ...this.accept(manifest, channel, named), channel: undefined, release: undefined };
    }
    throw untrusted(
      `No channel has a trusted release of version ${shortId(version.id)}`,
      'Signatures belong to releases: promote it to a channel with --sign.',
    );
  }
}

function replayed({ sequence }: Release, seen: number): SnapsetError {
  return untrusted(
    `The manifest offers release ${sequence}, and this folder has seen ${seen}`,
    'A cache may be serving an old manifest; if not, it was replayed.',
  );
}

export function notLiveYet({ release }: Target): SnapsetError {
  return new SnapsetError('not_found', `The channel has no version to serve until ${release?.activateAt}`, {
    hint: 'Wait until then, or name the version with --version.',
  });
}
