import { shortId } from '@snapset/core/basics';
import { TAG } from '@snapset/core/options';
import type { TagOptions } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { count, labelText, size, table, time } from '../text';

export function addTagCommands(program: Command, session: Session): void {
  const { signal } = session;

  define<[string, string, string], TagOptions>(program, session, {
    usage: 'tag <url> <version> <name>',
    summary: 'Keep a version under a name that never moves, whatever is collected',
    options: TAG,
    examples: ['snapset tag s3://data/ranker latest audit-2030'],
    async action([url, version, name], flags) {
      const result = await library().tag(url, version, name, { ...flags, ...session.call });
      session.warn(result.warnings);
      session.result(result, ({ version: id, changed, files, bytes }) => [
        changed
          ? `Tagged ${shortId(id)} as ${name}: ${count(files, 'file')}, ${size(bytes)}`
          : `Unchanged: ${shortId(id)} already has the tag ${name}`,
      ]);
    },
  });

  define<[string]>(program, session, {
    usage: 'tags <url>',
    answers: true,
    summary: 'List the tags, newest first',
    examples: ['snapset tags s3://data/ranker'],
    async action([url], flags) {
      const found = await library().tags(url, { ...flags, signal, onWarning: (message) => session.warn([message]) });
      const rows = found.map(({ name, version, at, by, bytes, signedBy, message, published }) => [
        name,
        shortId(version),
        time(published.at),
        time(at),
        by,
        size(bytes),
        signedBy,
        message,
        published.message,
        labelText(published.labels),
      ]);
      const head = ['TAG', 'VERSION', 'PUBLISHED', 'TAGGED', 'BY', 'SIZE', 'SIGNED BY', 'WHY', 'MESSAGE', 'LABELS'];
      if (found.length === 0 && !session.json) session.note('There are no tags');
      session.result(found, () => table(head, rows));
    },
  });

  define<[string, string]>(program, session, {
    usage: 'untag <url> <name>',
    summary: 'Remove a tag, and delete its copy',
    examples: ['snapset untag s3://data/ranker audit-2030'],
    async action([url, name], flags) {
      session.result(await library().untag(url, name, { ...flags, signal }), ({ version, deletedBytes }) => [
        `Removed the tag ${name}${version ? ` from ${shortId(version)}` : ''}, and deleted ${size(deletedBytes)}`,
      ]);
    },
  });
}
