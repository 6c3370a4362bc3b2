import { shortId } from '@snapset/core/basics';
import { DOCTOR } from '@snapset/core/options';
import type { DoctorOptions } from '@snapset/snapset';
import type { Command } from 'commander';
import manifest from '../../../../package.json' with { type: 'json' };
import { define } from '../define';
import { exitCodeOf } from '../exit-codes';
import { library } from '../library';
import type { Session } from '../session';
import { count, size, table } from '../text';

export function addHealthCommands(program: Command, session: Session): void {
  define<[string, string?]>(program, session, {
    usage: 'verify <url> [version]',
    answers: true,
    summary: "Check every object, stamp and hash of a version, or every file of a worker's folder",
    examples: ['snapset verify s3://data/ranker', 'snapset verify /var/cache/ranker'],
    async action([url, version], flags) {
      const folder = version === undefined ? library().workerFolderAt(url) : undefined;
      const result = await (folder
        ? library().verifyFolder(folder, { ...session.call, threads: flags.threads })
        : library().verify(url, { ...flags, ...session.call, version }));
      session.result(result, ({ version: id, ok, files, bytes, problems, remedy, extra = [] }) => [
        ok
          ? `${shortId(id)} is whole: ${count(files, 'file')}, ${size(bytes)}`
          : `${shortId(id)} is damaged. ${remedy}`,
        ...problems.map(({ path, problem }) => `  ${path}: ${problem}`),
        ...extra.map((path) => `  ${path}: not part of the version`),
      ]);
      if (!result.ok) session.exitCode = exitCodeOf('integrity');
    },
  });

  define<[string], DoctorOptions>(program, session, {
    usage: 'doctor <url>',
    answers: true,
    summary: 'Try access, conditional writes, copy and metadata, and say how to fix what fails',
    options: DOCTOR,
    examples: ['snapset doctor s3://data/ranker'],
    async action([url], flags) {
      const result = await library().doctor(url, { ...flags, signal: session.signal });
      const client = `snapset ${manifest.version} on Node ${process.versions.node}, ${process.platform} ${process.arch}`;
      session.result(flags.thorough ? { ...result, client } : result, ({ findings }) => [
        flags.thorough === true && `${result.url}, with ${client}`,
        ...table(
          ['CHECK', 'RESULT', 'DETAIL', 'REMEDY'],
          findings.map((each) => [each.check, each.result, each.detail, each.remedy]),
        ),
      ]);
      const code = result.findings.find((finding) => finding.code)?.code;
      if (code) session.exitCode = exitCodeOf(code);
    },
  });
}
