import type { CallOptions, ConnectionOptions } from '@snapset/snapset';
import { using } from '../../snapset/src/using';

/** It reads only the manifest, where `status` would read every worker's report too. */
export function channelNames(url: string, options: ConnectionOptions & CallOptions): Promise<string[]> {
  return using(url, options, async (dataset) => Object.keys((await dataset.manifest(options.signal)).channels).sort());
}
