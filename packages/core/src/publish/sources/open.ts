import { invalidInput } from '../../errors';
import { capabilitiesOf } from '../../stores/capabilities';
import type { ReliableStore } from '../../stores/reliable-store';
import type { ObjectStore } from '../../stores/types';
import type { Source, SourceSettings } from '../../transfer/write/source';
import { openBucketSource, type ParentStore } from './bucket';
import { openFolderSource } from './folder';
import { openItemSource, type SourceItem } from './items';

/** A folder or a file; the objects of a store; or files from memory and streams. */
export type PublishSource = string | ObjectStore | Iterable<SourceItem> | AsyncIterable<SourceItem>;

export async function openSource(
  destination: ReliableStore,
  input: PublishSource,
  settings: SourceSettings,
  parent?: ParentStore,
): Promise<Source> {
  if (typeof input === 'string' && input !== '') return openFolderSource(input, settings, destination);
  if (typeof input === 'object' && input !== null) {
    if (Symbol.iterator in input || Symbol.asyncIterator in input) return openItemSource(input, settings);
    if (capabilitiesOf(input).isReadOnly)
      throw invalidInput(
        'An HTTP URL cannot be a source',
        'Publish a folder, a file, or an s3://, gs:// or az:// URL.',
      );
    if (typeof input.list === 'function') return openBucketSource(input, settings, destination, parent);
  }
  throw invalidInput('The source is not a path, a store or a list of files', 'Give a folder, or [{ path, content }].');
}
