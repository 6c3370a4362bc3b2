import { invalidInput, quote } from '../errors';
import { ChunkTable } from '../format/chunk-table';
import { MAX_CHUNKS, MAX_ENTRIES } from '../format/limits';
import { byPath } from '../format/paths';
import { type Tree, type TreeEntry, versionId } from '../format/tree';
import { treeProblem } from '../format/tree-rules';
import { tooManyChunks } from '../transfer/write/scan';

const WAY_OUT = 'commit with --omit for one, and add a corrected part under a new name; or abort the draft.';

/** The trees of a draft's parts, put together one by one. Any number of them may have a folder, and only one a file. */
export class MergedTree {
  readonly chunks = new ChunkTable();
  private readonly entries: TreeEntry[] = [];
  /** For each folder's path, the first part that has it. */
  private readonly folders = new Map<string, string>();
  private readonly others = new Map<string, string>();
  private references = 0;

  /** Returns the part's entries and chunks, as they are numbered here. */
  add(part: string, tree: Tree): { entries: TreeEntry[]; chunks: number[] } {
    const chunks = Array.from({ length: tree.chunks.count }, (_, chunk) => this.chunks.adopt(tree.chunks, chunk));
    const entries = tree.entries
      .filter((entry) => this.takePath(part, entry))
      .map((entry) =>
        entry.kind === 'file' ? { ...entry, chunks: entry.chunks.map((chunk) => chunks[chunk] as number) } : entry,
      );
    for (const entry of entries) {
      if (this.entries.push(entry) > MAX_ENTRIES)
        throw invalidInput(`The parts have more than ${MAX_ENTRIES} entries`, 'Split them into several datasets.');
      if (entry.kind === 'file') this.references += entry.chunks.length;
    }
    if (this.references > MAX_CHUNKS) throw tooManyChunks();
    return { entries, chunks };
  }

  async finish(): Promise<Tree> {
    const entries = this.entries.sort(byPath);
    const problem = await treeProblem(entries);
    if (problem)
      throw invalidInput(
        `Cannot publish the parts together: ${problem.message}`,
        `No channel moved. Add the part that is missing, or ${WAY_OUT}`,
      );
    return { id: await versionId(entries), entries, chunks: this.chunks };
  }

  /** False for a folder that is there already. */
  private takePath(part: string, { kind, path }: TreeEntry): boolean {
    const isFolder = kind === 'directory';
    const rival = this.others.get(path) ?? (isFolder ? undefined : this.folders.get(path));
    if (rival !== undefined)
      throw invalidInput(
        `The parts ${quote(rival)} and ${quote(part)} both have ${quote(path)}`,
        `No channel moved. You can ${WAY_OUT}`,
      );
    if (this.folders.has(path)) return false;
    (isFolder ? this.folders : this.others).set(path, part);
    return true;
  }
}
