import { once } from 'node:events';
import { shortId, toSnapsetError } from '@snapset/core/basics';
import { CAT } from '@snapset/core/options';
import type { CatOptions, DiffResult, Entry } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { errorFields, size, table, toJson } from '../text';

export function addContentCommands(program: Command, session: Session): void {
  const { signal } = session;

  define<[string, string?]>(program, session, {
    usage: 'ls <url> [version]',
    answers: true,
    summary: 'List the files of a version (default: latest)',
    examples: ['snapset ls s3://data/ranker canary'],
    async action([url, version], flags) {
      session.result(await library().ls(url, { ...flags, version, signal }), ({ entries }) =>
        table(
          ['SIZE', 'PATH'],
          entries.map((entry) => [sizeOf(entry), nameOf(entry)]),
        ),
      );
    },
  });

  define<[string, string], CatOptions>(program, session, {
    usage: 'cat <url> <path>',
    answers: true,
    summary: 'Print one file or a part of it, fetching nothing else',
    options: CAT,
    examples: [
      'snapset cat s3://data/ranker config.json --channel canary',
      'snapset cat s3://data/ranker model.safetensors --range 0-7',
    ],
    async action([url, path], { channel, version = channel, ...flags }) {
      const { stdout } = session.streams;
      const pieces = library().cat(url, path, { ...flags, version, signal });
      for await (const piece of session.json ? asJson(session, path, pieces) : pieces) {
        if (!stdout.write(piece)) await once(stdout, 'drain');
      }
    },
  });

  define<[string, string?, string?]>(program, session, {
    usage: 'diff <url> [from] [to]',
    answers: true,
    summary: 'Show what changed between two versions (default: from the previous one to latest)',
    examples: ['snapset diff s3://data/ranker latest canary'],
    action: async ([url, from, to], flags) =>
      session.result(await library().diff(url, { ...flags, from, to, signal }), diffLines),
  });
}

/** Streams the file as base64 inside one JSON value, which stays one value if the read fails half-way. */
async function* asJson(session: Session, path: string, pieces: AsyncGenerator<Buffer>): AsyncGenerator<string> {
  let next = await pieces.next();
  session.printedJson = true;
  yield `{"path":${toJson(path)},"encoding":"base64","content":"`;
  let rest: Buffer = Buffer.alloc(0);
  try {
    for (; !next.done; next = await pieces.next()) {
      const bytes = Buffer.concat([rest, next.value]);
      rest = bytes.subarray(bytes.length - (bytes.length % 3));
      yield bytes.toString('base64', 0, bytes.length - rest.length);
    }
  } catch (error) {
    yield `","error":${toJson(errorFields(toSnapsetError(error)))}}\n`;
    throw error;
  }
  yield `${rest.toString('base64')}"}\n`;
}

function sizeOf(entry: Entry): string {
  return entry.kind === 'file' ? size(entry.size) : '-';
}

function nameOf(entry: Entry): string {
  if (entry.kind === 'symlink') return `${entry.path} -> ${entry.target}`;
  return entry.path + (entry.kind === 'directory' ? '/' : entry.executable ? '*' : '');
}

function diffLines({ from, to, added, removed, changed }: DiffResult): string[] {
  const rows = [
    ...added.map((entry) => ['added', sizeOf(entry), nameOf(entry)]),
    ...changed.map(({ before, after }) => ['changed', `${sizeOf(before)} -> ${sizeOf(after)}`, nameOf(after)]),
    ...removed.map((entry) => ['removed', sizeOf(entry), nameOf(entry)]),
  ];
  const summary = `${from ? shortId(from) : 'nothing'} -> ${shortId(to)}: ${added.length} added, ${changed.length} changed, ${removed.length} removed`;
  return [summary, ...table(['CHANGE', 'SIZE', 'PATH'], rows)];
}
