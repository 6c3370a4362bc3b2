import { addPart, beginDraft } from '@snapset/snapset';
import { writeTree } from './trees';

/** Begins a draft, and adds these trees by name, all at once. */
export async function draftOf(url, parts, options = {}) {
  const { draft } = await beginDraft(url, options);
  const added = await Promise.all(
    Object.entries(parts).map(([part, spec]) => addPart(writeTree(spec), url, { draft, part })),
  );
  return { draft, parts: added.length, added };
}
