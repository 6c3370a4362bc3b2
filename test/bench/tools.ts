import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';
import { virtualEnvironment } from '../services/python';
import { rootOf } from '../support/releases';
import { measureUntil } from './measure';

export const SNAPSET = [process.execPath, resolve('dist/cli.cjs')];

export const LAST_RELEASE = '0.2.0';

/** `flags` are for `publish`. */
export function snapsetWith(flags, urlOf = (job) => `s3://${job.remote}`) {
  // Where publishes collect at once, so do pulls.
  const pullFlags = flags.includes('--grace') ? ['--local-grace', '0s'] : [];
  return {
    version: () => [...SNAPSET, '--version'],
    publish: (job) => [...SNAPSET, 'publish', job.source, urlOf(job), ...flags],
    pull: (job) => [...SNAPSET, 'pull', urlOf(job), job.target, ...pullFlags],
    flushes: true,
    restart: (job) => measureUntil([...SNAPSET, 'watch', urlOf(job), job.target], 'Switched'),
    result: (job) => `${job.target}/current`,
  };
}

/** The last release, with a scan cache of its own, so that neither gains from what the other has hashed. */
export function lastRelease() {
  const command = [process.execPath, `${rootOf(LAST_RELEASE)}/dist/cli.cjs`];
  const cached = (job) => ['env', `XDG_CACHE_HOME=${job.cache}`, ...command];
  return {
    version: () => [...command, '--version'],
    publish: (job) => [...cached(job), 'publish', job.source, `s3://${job.remote}`],
    pull: (job) => [...command, 'pull', `s3://${job.remote}`, job.target],
    flushes: true,
    result: (job) => `${job.target}/current`,
  };
}

/** The Go binary itself: the PyPI package's launcher would add Python's start-up to s5cmd's times. */
function findS5cmd() {
  const bin = virtualEnvironment('s5cmd', 'test/bench/requirements.txt');
  const folder = execFileSync(`${bin}/python`, ['-c', 'import s5cmd; print(s5cmd.__path__[0])'], {
    encoding: 'utf8',
  }).trim();
  const binary = `${folder}/bin/s5cmd`;
  fs.accessSync(binary, fs.constants.X_OK);
  return binary;
}

/**
 * Each tool's command lines. `job` has the endpoint, the `remote` bucket and path, the `source` and `target` folders,
 * and says whether the work is `large` files, whether it is an `update`, and whether each connection is `limited`.
 */
export function loadTools() {
  const s5cmd = findS5cmd();
  const s5 = (job, ...rest) => [
    s5cmd,
    '--endpoint-url',
    job.endpoint,
    '--log',
    'error',
    '--numworkers',
    '256',
    job.update ? 'sync' : 'cp',
    ...rest,
  ];
  const s5Parts = (job, usual) => (job.limited ? ['-c', '205', '-p', '5'] : usual);
  const rclone = (job) => [
    ...[
      'rclone',
      'sync',
      '-q',
      '--config',
      '/dev/null',
      '--s3-provider',
      'Ceph',
      '--s3-env-auth',
      '--s3-endpoint',
      job.endpoint,
    ],
    ...[
      '--transfers',
      '256',
      '--checkers',
      '256',
      '--fast-list',
      '--s3-no-check-bucket',
      '--s3-no-head',
      '--use-server-modtime',
      '--update',
    ],
    ...[
      '--s3-upload-concurrency',
      '8',
      '--s3-chunk-size',
      '16M',
      '--s3-disable-checksum',
      '--multi-thread-streams',
      '8',
    ],
    ...(job.large ? ['--ignore-checksum'] : []),
  ];
  const restic = (job) => [
    'restic',
    '-q',
    '-r',
    `s3:${job.endpoint}/${job.remote}`,
    '-o',
    's3.connections=16',
    '--cache-dir',
    job.cache,
  ];
  return {
    snapset: snapsetWith([]),
    s5cmd: {
      version: () => [s5cmd, 'version'],
      publish: (job) => s5(job, ...s5Parts(job, ['-c', '8', '-p', '16']), `${job.source}/*`, `s3://${job.remote}/`),
      pull: (job) => s5(job, ...s5Parts(job, ['-c', '16', '-p', '64']), `s3://${job.remote}/*`, `${job.target}/`),
      result: (job) => job.target,
    },
    rclone: {
      version: () => ['rclone', 'version'],
      publish: (job) => [...rclone(job), job.source, `:s3:${job.remote}`],
      pull: (job) => [...rclone(job), `:s3:${job.remote}`, job.target],
      result: (job) => job.target,
    },
    restic: {
      version: () => ['restic', 'version'],
      prepare: (job) => [...restic(job), 'init'],
      publish: (job) => [...restic(job), 'backup', job.source],
      pull: (job) => [...restic(job), 'restore', 'latest', '--target', job.target],
      result: (job) => job.target + job.source,
    },
  };
}
