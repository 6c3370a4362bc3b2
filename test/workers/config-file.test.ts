// biome-ignore-all lint/suspicious/noTemplateCurlyInString: The files under test have variables in this form.
import os from 'node:os';
import { readConfig } from '../../packages/cli/src/watch/config';
import { cli } from '../support/cli';
import { setEnv } from '../support/mocks';
import { readTree, writeTree } from '../support/trees';

const saved = (content) => `${writeTree({ 'snapset.yaml': content })}/snapset.yaml`;
const read = (content, flags = {}) => readConfig(saved(content), flags);
const withKeys = (...lines) =>
  `root: /data\ndatasets:\n  a:\n    url: s3://data/a\n${lines.map((line) => `    ${line}\n`).join('')}`;
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

const YAML =
  'root: /data # é\ndatasets:\n  no: { url: s3://data/no, channel: on }\n  "1e3":\n    url: s3://data/b\n    version: 1234e567\n';
const DATASETS = { no: { url: 's3://data/no', channel: 'on' }, '1e3': { url: 's3://data/b', version: '1234e567' } };

test.each([
  ['YAML', YAML],
  ['a byte-order mark and CRLF', `\uFEFF${YAML.replaceAll('\n', '\r\n')}`],
  ['UTF-16', utf16(YAML)],
  ['big-endian UTF-16', utf16(YAML).swap16()],
  ['a directive for YAML 1.1', `%YAML 1.1\n---\n${YAML}`],
  ['JSON with tabs', JSON.stringify({ root: '/data', datasets: DATASETS }, null, '\t')],
])('%s is read as it was meant', async (_form, content) => {
  expect((await read(content)).datasets).toEqual([
    { name: 'no', url: 's3://data/no', dir: '/data/no', flags: { channel: 'on' } },
    { name: '1e3', url: 's3://data/b', dir: '/data/1e3', flags: { version: '1234e567' } },
  ]);
});

test("a dataset's keys win over the command's flags, and those over the defaults", async () => {
  const path = saved(`
root: data
listen: 9464
max-rate: 5MB
defaults: { channel: canary, interval: 1s, probation: 1m, exec: reload, threads: 2, no-sign-request: yes }
datasets:
  a: &base { url: store, include: ["*.bin", x], header: [Token: one], sse: true }
  b: { <<: *base, dir: ../b, interval: 3s, version: abcd, exec: null, no-sign-request: off }`);
  const { listen, limits, datasets } = await readConfig(path, { interval: '2s' });
  const folder = path.replace('/snapset.yaml', '');
  const both = {
    probation: '1m',
    threads: 2,
    maxRate: '5MB',
    include: ['*.bin', 'x'],
    headers: { Token: 'one' },
    sse: 'AES256',
  };
  expect([listen, limits]).toEqual(['9464', { maxRate: '5MB' }]);
  expect(datasets.map(({ url, dir }) => [url, dir])).toEqual([
    [`${folder}/store`, `${folder}/data/a`],
    [`${folder}/store`, `${os.tmpdir()}/b`],
  ]);
  expect(datasets.map(({ flags }) => flags)).toEqual([
    { ...both, channel: 'canary', interval: '2s', exec: 'reload', signRequest: false },
    { ...both, version: 'abcd', interval: '3s', signRequest: true },
  ]);
});

test("variables are filled in as text, and a command's are left to its shell", async () => {
  setEnv({ NAME: 'a: b\n#${OTHER}', HOSTNAME: undefined });
  const config = await read(withKeys('report: ${NAME}/${HOSTNAME}/${UNSET:-x}/$${KEPT}', 'exec: echo ${SNAPSET_PATH}'));
  expect(config.datasets[0].flags).toEqual({
    report: `a: b\n#\${OTHER}/${os.hostname()}/x/\${KEPT}`,
    exec: 'echo ${SNAPSET_PATH}',
  });
});

test.each([
  [withKeys('intervall: 1s'), 5, 'The nearest is "interval"'],
  [withKeys('localGrace: 1s'), 5, 'The nearest is "local-grace"'],
  ['root: /x\ndataset: {}', 2, 'The nearest is "datasets"'],
  [withKeys('gc: true', 'local-grace: 10'), 6, 'Invalid local-grace'],
  [withKeys('command-timeout: soon'), 5, 'Invalid command-timeout'],
  [withKeys('gc: maybe'), 5, 'true or false'],
  [withKeys('report: ${NOT_SET_ANYWHERE}'), 5, 'NOT_SET_ANYWHERE is not set'],
  [withKeys('report: ${oops'), 5, 'is not a variable'],
  [withKeys('trust:'), 5, '"trust" has no value'],
  [withKeys('check: ! test -f bad'), 5, 'starts with "!"'],
  [withKeys('include: *.bin'), 5, 'in quotes'],
  [withKeys('report: $HOSTNAME'), 5, 'Write ${HOSTNAME}'],
  [withKeys('trust: ${NOT_SET_ANYWHERE:-}'), 5, 'is empty'],
  [withKeys('trust: []'), 5, 'an empty list'],
  [withKeys('trust: absent.pub'), 5, 'absent.pub'],
  [withKeys('exec: [a, b]'), 5, 'takes one value'],
  [withKeys('max-rate: 1MB'), 5, 'for the whole host'],
  [withKeys('control: true'), 5, 'is not a key'],
  [withKeys('channel: a', 'version: abcd'), 3, 'Both a channel and a version'],
  [withKeys('url: s3://data/b'), 5, '"url" is given twice'],
  [withKeys('\tgc: true'), 5, 'with a tab'],
  [`${withKeys()}  b: { url: s3://data/b, dir: /data/a/ }`, 5, 'the same folder'],
  [`${withKeys()}  b: { url: s3://data/a/ }\ndefaults: { report: w }`, 5, 'under the same name'],
  [`${withKeys()}  ../b: { url: s3://data/b }`, 5, 'cannot be the name'],
  [`${withKeys()}  __proto__: { url: s3://data/b }`, 5, 'cannot be the name'],
  [`${withKeys()}  b: { url: s3:/data/b }`, 5, 'mistyped URL'],
  [`${withKeys()}  b: { gc: true }`, 5, 'has no "url"'],
  [`${withKeys()}  b: s3://data/b`, 5, 'url: s3://data/ranker'],
  [`${withKeys()}interval: 1s`, 5, 'under "defaults"'],
  [`${withKeys()}listen: 99999`, 5, 'Cannot listen'],
  [`${withKeys()}---\nroot: /x`, 5, 'A second document'],
  ['datasets:\n  a: { url: s3://data/a }', 2, 'has no folder'],
  ['root: /x\ndatasets:', 2, 'must hold keys'],
  ['', 1, 'must hold keys'],
])('%j is refused at line %i: %s', async (content, line, words) => {
  const error = await read(content).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'invalid_input', message: expect.stringContaining(`snapset.yaml:${line}: `) });
  expect(`${error.message} ${error.hint}`).toContain(words);
});

test('--dry-run checks, and makes nothing', async () => {
  const folder = writeTree({ good: 'root: data\ndatasets: { a: { url: store } }', bad: withKeys('gcc: true') });
  writeTree({ blocked: 'root: good\ndatasets: { a: { url: store } }' }, folder);
  const before = readTree(folder);
  const check = (name) => cli(['watch', '--config', `${folder}/${name}`, '--dry-run']);
  expect(await check('good')).toMatchObject({ code: 0, stdout: expect.stringContaining('is valid: 1 dataset') });
  expect(await check('bad')).toMatchObject({ code: 2, stderr: expect.stringContaining('bad:5: "gcc" is not a key') });
  expect(await check('blocked')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/warning: a: .* not a folder/),
  });
  expect(readTree(folder)).toEqual(before);
});
