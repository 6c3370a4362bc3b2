import { randomUUID } from 'node:crypto';
import { copyBytes, isShared, MAX_PACK_BYTES } from '@snapset/core';
import type { ObjectResource } from './resource';

/** The network can hand a smaller body to a worker thread even if it is not in shared memory. */
const MIN_SHARED_BYTES = 1024 * 1024;
/** This holds a full pack with its metadata. */
const SHARED_BUFFER_BYTES = MAX_PACK_BYTES + 16 * 1024;

export interface MultipartBody {
  contentType: string;
  bytes: Buffer;
  /** Lets another upload use the buffer. Call it only once the whole body has been sent. */
  release(): void;
}

/** Builds the bodies of multipart uploads, which carry an object's metadata and its bytes in one request. */
export class MultipartBodies {
  /** These are reused because the garbage collector is slow to free shared memory, which would pile up. */
  private readonly idle: SharedArrayBuffer[] = [];

  build(resource: ObjectResource & { name: string }, content: Uint8Array): MultipartBody {
    const boundary = randomUUID();
    const head = Buffer.from(
      `--${boundary}\r\nContent-Type: application/json; charset=UTF-8\r\n\r\n${JSON.stringify(resource)}\r\n` +
        `--${boundary}\r\nContent-Type: ${resource.contentType}\r\n\r\n`,
    );
    const tail = Buffer.from(`\r\n--${boundary}--\r\n`);
    const length = head.length + content.length + tail.length;
    const contentType = `multipart/related; boundary=${boundary}`;
    if (!isShared(content) || length < MIN_SHARED_BYTES || length > SHARED_BUFFER_BYTES)
      return { contentType, bytes: Buffer.concat([head, content, tail]), release: () => {} };

    const memory = this.idle.pop() ?? new SharedArrayBuffer(SHARED_BUFFER_BYTES);
    const bytes = Buffer.from(memory, 0, length);
    copyBytes(head, bytes, 0);
    copyBytes(content, bytes, head.length);
    copyBytes(tail, bytes, head.length + content.length);
    return { contentType, bytes, release: () => void this.idle.push(memory) };
  }
}
