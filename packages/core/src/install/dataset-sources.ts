// Where a worker gets its bytes: through `--via`, from its own URL, or from a `--fallback` while that does not answer.
import { hasCode, SnapsetError, throwIfAborted, toSnapsetError, unreachable } from '../errors';
import { INDEX_NAME, shortId } from '../format/keys';
import type { Version } from '../format/manifest';
import type { SourceStatus } from '../format/report';
import { isCommitted } from '../manifest/claims';
import { type Collected, unlessCollected } from '../manifest/collected';
import { withAdviceForCopy } from '../manifest/copies';
import type { Dataset, OtherConnection } from '../manifest/dataset';
import { withDeadline } from '../runtime/runtime';
import type { ReliableStore } from '../stores/reliable-store';

/** How long a source has to answer before the next is tried. */
export const PATIENCE_MS = 3000;
/** A cache only saves bytes, so it is not worth many attempts. */
const VIA_ATTEMPTS = 2;

interface SourceSettings {
  via: string[];
  fallback: string[];
  mirrorProfile?: string;
  mirrorEndpointUrl?: string;
  mirrorConnectionString?: string;
  mirrorHeaders?: OtherConnection['headers'];
}

interface Download<T> {
  version: Version;
  /** No source is then asked whether it answers, since most likely none is needed. */
  isLikelyOnDisk: boolean;
  signal: AbortSignal | undefined;
  /** What a run that failed has fetched stays in staging, and the next goes on from there. */
  run(store: ReliableStore): Promise<T>;
}

export class DatasetSources {
  readonly fallbacks: Dataset[];
  /** The fallback whose manifest the worker follows, and what is wrong with its own URL. */
  fallenBack: { to: Dataset; problem: SnapsetError } | undefined;
  /** Set if the last download found no source, though the manifest could be read, as it can from DynamoDB. */
  objectOutage: SnapsetError | undefined;
  private readonly vias: Dataset[];
  private readonly failures = new Map<Dataset, number>();
  private readonly failing = new Set<Dataset>();

  constructor(
    readonly own: Dataset,
    settings: SourceSettings,
    private readonly warn: (what: string, cause: unknown) => void,
  ) {
    const connection = {
      profile: settings.mirrorProfile,
      endpointUrl: settings.mirrorEndpointUrl,
      connectionString: settings.mirrorConnectionString,
      headers: settings.mirrorHeaders,
    };
    this.vias = settings.via.map((url) => own.openOther(url, { ...connection, attempts: VIA_ATTEMPTS }));
    this.fallbacks = settings.fallback.map((url) => own.openOther(url, connection));
  }

  /** The dataset whose manifest was read last. */
  get current(): Dataset {
    return this.fallenBack?.to ?? this.own;
  }

  status(): SourceStatus[] {
    const roles = { origin: [this.own], via: this.vias, fallback: this.fallbacks };
    return (['origin', 'via', 'fallback'] as const).flatMap((role) =>
      roles[role].map((source) => ({
        url: source.url,
        role,
        bytes: source.objects.downloadedBytes,
        failures: this.failures.get(source) ?? 0,
      })),
    );
  }

  async download<T>(download: Download<T>): Promise<T | Collected> {
    const fromVia = await this.tryEach(this.vias, download);
    if (fromVia) return fromVia.result;
    const { fallenBack, fallbacks, own } = this;
    if (fallenBack) return this.inOutage(fallenBack, download);
    return fallbacks.length > 0 ? this.fromOwnOrFallback(download) : downloadFrom(own, download);
  }

  private async inOutage<T>(
    { to, problem }: NonNullable<DatasetSources['fallenBack']>,
    download: Download<T>,
  ): Promise<T | Collected> {
    const fromFallback = await this.tryEach([to, ...this.fallbacks.filter((other) => other !== to)], download);
    if (fromFallback) return fromFallback.result;
    // A mirror that is behind lacks the version. That is no damage, and no fault of the version.
    if (!to.lastManifest || !isCommitted(to.lastManifest, download.version.prefix)) throw problem;
    return downloadFrom(to, download).catch((error) =>
      Promise.reject(withAdviceForCopy(toSnapsetError(error), to.url, to.lastManifest)),
    );
  }

  private async fromOwnOrFallback<T>(download: Download<T>): Promise<T | Collected> {
    const { own } = this;
    let hasAnswered = false;
    try {
      // Any answer will do here. What a refusal means is for the download to find out.
      await assertHasVersion(own, download).catch(
        (error) => hasCode(error, 'unreachable', 'aborted') && Promise.reject(error),
      );
      hasAnswered = true;
      const result = await downloadFrom(own, download);
      this.failing.delete(own);
      return result;
    } catch (error) {
      if (!hasCode(error, 'unreachable')) throw error;
      this.noteFailure(own, download, error);
      const fromFallback = await this.tryEach(this.fallbacks, download);
      if (fromFallback) return fromFallback.result;
      this.objectOutage = error;
      if (hasAnswered) throw error;
      // The store may only be slow.
      return downloadFrom(own, download);
    }
  }

  /** Undefined if none of them has all that the download needs. */
  private async tryEach<T>(sources: Dataset[], download: Download<T>): Promise<{ result: T } | undefined> {
    for (const source of sources) {
      let hasAnswered = false;
      try {
        await assertHasVersion(source, download);
        hasAnswered = true;
        const result = await download.run(source.objects);
        this.failing.delete(source);
        return { result };
      } catch (error) {
        throwIfAborted(download.signal);
        if (hasAnswered && !hasCode(error, 'integrity', 'unreachable', 'access_denied', 'not_found')) throw error;
        this.noteFailure(source, download, error);
      }
    }
    return undefined;
  }

  /** It warns once for each run of failures. */
  private noteFailure(source: Dataset, { version }: Download<unknown>, error: unknown): void {
    this.failures.set(source, (this.failures.get(source) ?? 0) + 1);
    if (!this.failing.has(source))
      this.warn(`Version ${shortId(version.id)} has to come from another source than ${source.url}`, error);
    this.failing.add(source);
  }
}

function downloadFrom<T>(source: Dataset, { version, signal, run }: Download<T>): Promise<T | Collected> {
  return unlessCollected(source, [version], signal, () => run(source.objects));
}

/** A source that hangs would hold a download up for several stall time-outs. This finds it out in seconds. */
async function assertHasVersion(
  source: Dataset,
  { version, isLikelyOnDisk, signal }: Download<unknown>,
): Promise<void> {
  const findIndex = (signal: AbortSignal): Promise<unknown> =>
    source.objects.describe(`${version.prefix}/${INDEX_NAME}`, signal);
  if (isLikelyOnDisk || (await answerWithin(PATIENCE_MS, source, signal, findIndex))) return;
  throw new SnapsetError('not_found', 'It does not have that version', { hint: 'A mirror may be behind.' });
}

/** Fails as `unreachable` if the request has not succeeded by then. */
export async function answerWithin<T>(
  ms: number,
  { url, runtime }: Dataset,
  signal: AbortSignal | undefined,
  request: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  try {
    return await withDeadline(runtime, ms, signal, request);
  } catch (error) {
    throwIfAborted(signal);
    throw hasCode(error, 'aborted') ? unreachable(url, `no good answer for ${ms / 1000} s`) : error;
  }
}
