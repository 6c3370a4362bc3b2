import { stampToMetadata, type WriteOptions } from '@snapset/core';

export interface ObjectResource {
  contentType: string;
  cacheControl: string | undefined;
  metadata: Record<string, string>;
}

/** What a write says of its object, besides the name and the bytes. */
export function resourceOf({
  contentType = 'application/octet-stream',
  cacheControl,
  stamp,
}: WriteOptions): ObjectResource {
  return { contentType, cacheControl, metadata: stampToMetadata(stamp) };
}
