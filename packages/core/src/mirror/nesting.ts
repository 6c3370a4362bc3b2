import { join } from 'node:path';
import { realPathOf } from '../disk/files';
import { invalidInput } from '../errors';
import { CONSUMERS_FOLDER, HISTORY_FOLDER, TAGS_FOLDER, VERSIONS_FOLDER } from '../format/keys';
import type { Dataset } from '../manifest/dataset';

const OWN_FOLDERS = [VERSIONS_FOLDER, TAGS_FOLDER, HISTORY_FOLDER, CONSUMERS_FOLDER];

/** Fails if either dataset is in one of the folders that snapset lists, fills and cleans for the other. */
export function assertNotNested(origin: Dataset, mirror: Dataset): void {
  assertOutside(mirror, origin);
  assertOutside(origin, mirror);
}

function assertOutside(inner: Dataset, outer: Dataset): void {
  const folder = OWN_FOLDERS.find((each) => pathOf(inner, '').startsWith(pathOf(outer, each)));
  if (folder === undefined) return;
  throw invalidInput(
    `${inner.url} is inside ${outer.url}/${folder}, which that dataset needs for itself`,
    'Nothing was changed. Put the mirror beside its origin, or in another store.',
  );
}

/** The URL of a dataset's folder or, if it is on this machine, its real path. Both end with a slash. */
function pathOf({ url, objects }: Dataset, folder: string): string {
  const { localFolder } = objects.capabilities;
  return localFolder === undefined ? `${url}/${folder}` : join(realPathOf(join(localFolder, folder)), '/');
}
