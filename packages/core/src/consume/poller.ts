import { toSnapsetError } from '../errors';
import { MANIFEST_KEY } from '../format/keys';
import type { Manifest } from '../format/manifest';
import type { Tag } from '../format/tag';
import type { DatasetSources } from '../install/dataset-sources';
import { findTag } from '../manifest/tags';
import { childController } from '../runtime/concurrency';
import { type ManifestRequest, readManifest } from './fallback';
import type { PollAnswer } from './state';

/** Reads the manifest when it is told to, and passes on what it learns otherwise. It knows nothing of updates. */
export class Poller {
  private last: AbortController | undefined;
  private isRunning = false;
  private stopWatching: (() => void) | undefined;
  private tagLookup: { question: string; tag: Tag | undefined } | undefined;

  constructor(
    private readonly sources: DatasetSources,
    /** What `--version` was given, which may be a tag. */
    private readonly named: string | undefined,
    private readonly tell: { notified?(): void; overheard(manifest: Manifest): void },
  ) {
    sources.own.onNewer = (manifest, signal) =>
      !(this.isRunning && signal === this.last?.signal) && tell.overheard(manifest);
  }

  /** Ends the poll before it, if that is still running. Never rejects. */
  async poll(request: ManifestRequest): Promise<PollAnswer> {
    const { sources } = this;
    this.close();
    this.last = childController().controller;
    this.isRunning = true;
    const { signal } = this.last;
    try {
      // Watch before reading, so that no change falls between the two. A folder that was missing may be there by now.
      this.stopWatching = this.tell.notified && sources.own.objects.watch(MANIFEST_KEY, this.tell.notified);
      const manifest = await readManifest(sources, request, signal);
      const { fallenBack } = sources;
      const fallback = fallenBack && { url: fallenBack.to.url, reason: fallenBack.problem.message };
      const tag = manifest && this.named !== undefined ? await this.findTag(manifest, this.named, signal) : undefined;
      return { manifest, fallback, tag };
    } catch (error) {
      return { error: toSnapsetError(error) };
    } finally {
      if (this.last?.signal === signal) this.isRunning = false;
    }
  }

  close(): void {
    this.last?.abort();
    this.stopWatching?.();
    this.stopWatching = undefined;
  }

  /** It makes a request only if the tags have changed, or the version has been collected. */
  private async findTag(manifest: Manifest, named: string, signal: AbortSignal): Promise<Tag | undefined> {
    const { url, objects } = this.sources.current;
    const isRetained = manifest.versions.some(({ id }) => id.startsWith(named.toLowerCase()));
    const question = JSON.stringify([url, manifest.dataset, manifest.tags?.changes, isRetained]);
    if (this.tagLookup?.question !== question)
      this.tagLookup = { question, tag: await findTag(objects, manifest, named, signal) };
    return this.tagLookup.tag;
  }
}
