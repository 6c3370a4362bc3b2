import { randomUUID } from 'node:crypto';
import * as core from '@snapset/core';
import { objectSchema } from './answers';
import { type Bucket, isRefusal, jsonBody } from './bucket';
import { deleteObjects, MAX_CALLS_IN_BATCH } from './delete';
import { sendPaced } from './pacing';
import { resourceOf } from './resource';

const MAX_SOURCES = 32;
const PARALLEL_COMPOSES = 8;
/** A part whose request was cut off may have arrived whole, and would appear just after its deletion. */
const LATE_PART_MS = 1000;
/** The first group is the version's prefix. */
const KEY_OF_FILE = /^(.*?versions\/[0-9a-f]{64}-[0-9a-f]{16}\/)files\//s;

/**
 * A resumable upload takes its parts only in order. So each part is an object of its own, and `compose` joins them.
 * Every method may be called again after a failure, and goes on from where it stopped.
 */
export class ComposedUpload implements core.Upload {
  /** Two attempts at one part of a draft may upload the same file at once. */
  private readonly id = randomUUID();
  private readonly partNumbers = new Set<number>();
  /** A key is added before its request is sent, because a request that fails may have landed. */
  private readonly temporaryKeys = new Set<string>();
  private readonly composedKeys = new Set<string>();
  private readonly unconfirmedParts = new Set<number>();

  constructor(
    private readonly bucket: Bucket,
    private readonly key: string,
    private readonly options: core.WriteOptions,
  ) {}

  async putPart(
    { number, body }: { number: number; body: Uint8Array },
    { signal }: core.RequestOptions,
  ): Promise<void> {
    const { bucket } = this;
    const key = this.temporaryKey(`part ${number}`);
    this.unconfirmedParts.add(number);
    // A part needs no metadata and no condition, so its body is sent as it is, with no copy.
    const reply = await sendPaced(bucket, key, {
      method: 'POST',
      path: `/upload${bucket.path}/o`,
      query: { uploadType: 'media', name: bucket.root + key },
      headers: { 'content-type': 'application/octet-stream' },
      body: Buffer.from(body.buffer, body.byteOffset, body.length),
      signal,
    });
    if ((await bucket.parse(reply, objectSchema)).size !== body.length)
      throw core.foreignAnswerError(bucket.url, 'an upload');
    this.unconfirmedParts.delete(number);
    this.partNumbers.add(number);
  }

  async complete({ signal }: core.RequestOptions): Promise<void> {
    let sources = [...this.partNumbers].sort((a, b) => a - b).map((number) => this.temporaryKey(`part ${number}`));
    for (let level = 1; sources.length > MAX_SOURCES; level++) {
      const groups = [...core.batchesOf(sources, MAX_SOURCES)].map((members, at) => ({
        members,
        key: this.temporaryKey(`group ${level} ${at}`),
      }));
      await core.forEachParallel(groups, { concurrency: PARALLEL_COMPOSES, signal }, ({ members, key }, signal) =>
        this.compose(members, key, { signal }),
      );
      sources = groups.map(({ key }) => key);
    }
    await this.compose(sources, this.key, { ...this.options, signal });
    await this.deleteTemporaryObjects(signal);
  }

  async abort({ signal }: core.RequestOptions): Promise<void> {
    if (this.unconfirmedParts.size > 0) {
      this.unconfirmedParts.clear();
      await core.sleep(core.systemRuntime, LATE_PART_MS, signal);
    }
    await this.deleteTemporaryObjects(signal);
  }

  private async compose(sources: string[], key: string, options: core.WriteOptions): Promise<void> {
    if (this.composedKeys.has(key)) return;
    const { bucket } = this;
    const { signal } = options;
    const sourceObjects = sources.map((source) => ({ name: bucket.root + source }));
    const reply = await sendPaced(bucket, key, {
      method: 'POST',
      path: `${bucket.objectPath(key)}/compose`,
      ...jsonBody({ sourceObjects, destination: resourceOf(options) }),
      signal,
    });
    if (isRefusal(reply) && (await bucket.isMissingObject(reply, signal))) {
      const message = `A part of ${core.quote(`${bucket.url}/${this.key}`)} was deleted before the upload ended`;
      throw new core.SnapsetError('conflict', message, { hint: 'Publish again.' });
    }
    await bucket.parse(reply, objectSchema);
    this.composedKeys.add(key);
  }

  private async deleteTemporaryObjects(signal: AbortSignal | undefined): Promise<void> {
    for (const keys of core.batchesOf([...this.temporaryKeys], MAX_CALLS_IN_BATCH)) {
      await deleteObjects(this.bucket, keys, signal);
      for (const key of keys) this.temporaryKeys.delete(key);
    }
  }

  /** It is named like a pack, so that the collector deletes it after a kill, and no reader of `files/` ever sees it. */
  private temporaryKey(label: string): string {
    const prefix = KEY_OF_FILE.exec(this.key)?.[1] ?? '';
    const key = prefix + core.packName(core.sha256Hex(`${this.id} ${label}`));
    this.temporaryKeys.add(key);
    return key;
  }
}
