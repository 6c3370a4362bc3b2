import fs from 'node:fs';
import { text as readText } from 'node:stream/consumers';
import { invalidInput, quote } from '@snapset/core/basics';
import { ADD_PART, BEGIN_DRAFT, COMMIT_DRAFT, DRAFT } from '@snapset/core/options';
import type { AbortDraftOptions, AddPartOptions, BeginDraftOptions, CommitDraftOptions } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import { type CommitFlags, commitOptions, publishLines } from '../publishing';
import type { Session } from '../session';
import { count, size } from '../text';

const EXAMPLE = `
Example:
  snapset draft begin s3://data/ranker    # prints $ID
  snapset draft add ./out s3://data/ranker --draft "$ID" --part 7 -q >> receipts
  snapset draft commit s3://data/ranker --draft "$ID" --receipts-file receipts`;

type DraftCommitFlags = CommitFlags<CommitDraftOptions> & { receipt?: string[]; receiptsFile?: string };

export function addDraftCommands(program: Command, session: Session): void {
  const { signal } = session;
  const draft = program
    .command('draft')
    .description('Publish one version from many machines: begin, add, commit or abort')
    .addHelpText('after', EXAMPLE);

  define<[string], BeginDraftOptions>(draft, session, {
    usage: 'begin <url>',
    answers: true,
    summary: 'Open a draft, and print its id',
    options: BEGIN_DRAFT,
    examples: ['snapset draft begin s3://data/ranker --lifetime 12h'],
    async action([url], flags) {
      const result = await library().beginDraft(url, { ...flags, signal });
      session.warn(result.warnings);
      session.result(result, ({ draft: id }) => [id]);
    },
  });

  define<[string, string], AddPartOptions>(draft, session, {
    usage: 'add <source> <url>',
    answers: true,
    summary: 'Upload one part of a draft, from any machine, and print its receipt; with -q, print only that',
    options: ADD_PART,
    examples: ['snapset draft add ./out s3://data/ranker --draft "$ID" --part "$AWS_BATCH_JOB_ARRAY_INDEX"'],
    async action([source, url], flags) {
      const result = await library().addPart(session.callbacks.source ?? source, url, { ...flags, ...session.call });
      session.warn(result.warnings);
      const { draft: id, part, receipt, changed, files, bytes, uploadedBytes } = result;
      const summary = changed
        ? `Added the part ${part} to ${id}: ${count(files, 'file')}, ${size(bytes)} (${size(uploadedBytes)} uploaded)`
        : `Unchanged: ${id} already has the part ${part}`;
      session.result(result, () => (session.quiet ? [receipt] : [summary, `Receipt: ${receipt}`]));
    },
  });

  define<[string], DraftCommitFlags>(draft, session, {
    usage: 'commit <url>',
    summary: "Publish a draft's parts as one version, copying them inside the store",
    options: COMMIT_DRAFT,
    examples: ['snapset draft commit s3://data/ranker --draft "$ID" --receipts-file receipts -m nightly'],
    async action([url], { receipt, receiptsFile, ...flags }) {
      const receipts =
        receiptsFile === undefined ? receipt : [...(receipt ?? []), ...(await readReceipts(receiptsFile))];
      const result = await library().commitDraft(url, {
        ...commitOptions<CommitDraftOptions>(session, flags, url),
        receipts,
        ...session.call,
      });
      session.warn(result.warnings);
      session.result(result, publishLines);
    },
  });

  define<[string], AbortDraftOptions>(draft, session, {
    usage: 'abort <url>',
    summary: 'End a draft, and delete its parts',
    options: DRAFT,
    examples: ['snapset draft abort s3://data/ranker --draft "$ID"'],
    async action([url], flags) {
      const result = await library().abortDraft(url, { ...flags, signal });
      session.warn(result.warnings);
      session.result(result, ({ draft: id, changed, deletedBytes }) => [
        changed ? `Aborted ${id}, and deleted ${size(deletedBytes)}` : `Unchanged: ${id} was aborted before`,
      ]);
    },
  });
}

/** Thousands of receipts do not fit in a variable, and may not fit on a command line. */
async function readReceipts(path: string): Promise<string[]> {
  try {
    const text = await readText(path === '-' ? process.stdin : fs.createReadStream(path));
    return text.split('\n').filter((line) => line.trim() !== '');
  } catch (error) {
    const message = `Cannot read the receipts in ${quote(path)}: ${(error as Error).message}`;
    throw invalidInput(message, 'Give --receipts-file a file with one receipt a line.', error);
  }
}
