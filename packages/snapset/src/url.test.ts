import fc from 'fast-check';
import { parseStoreUrl, parseTableUrl } from './url';

test.each([
  's3://bucket/a b/c',
  's3://bucket/a b/c/',
  's3://bucket//a b//c//',
  'S3://bucket/a b/c',
  ' s3://bucket/a b/c\r\n',
  's3:///bucket/a b/c',
])('%j works as the clean form does', (text) =>
  expect(parseStoreUrl(text)).toEqual({ scheme: 's3', bucket: 'bucket', path: 'a b/c' }),
);

test.each([
  ['file:///a b/c', '/a b/c'],
  ['FILE:///a%20b', '/a b'],
  ['file:///100%/#1?', '/100%/#1?'],
  ['./s3:odd', './s3:odd'],
  ['data', 'data'],
])('%j is the path %j', (text, path) => expect(parseStoreUrl(text)).toEqual({ scheme: 'file', path }));

test.each([
  ['', /empty/],
  ['s3:/bucket', /mistyped/],
  ['s3//bucket', /mistyped/],
  ['s3:bucket', /mistyped/],
  ['s3://', /name of a bucket/],
  ['s3://my bucket/a', /name of a bucket/],
  ['az://Upper/a', /name of a container/],
  ['s3://bucket/a/../b', /"\.\."/],
  ['gs://Upper/a', /name of a bucket/],
  ['ftp://bucket', /not supported/],
  ['file://relative/path', /not a file URL/],
  ['https://user:secret@host/', /^The URL contains a user name or password$/],
])('%j gets a message that names the cause', (text, pattern) => expect(() => parseStoreUrl(text)).toThrow(pattern));

test('a table', () => {
  expect(parseTableUrl(' DynamoDB://My.table/ ')).toBe('My.table');
  expect(() => parseTableUrl('my-table')).toThrow(/does not name/);
});

test('no text crashes the parser', () => {
  const start = fc.constantFrom('', 's3://', 's3://abc/', 'az://', 'gs://abc/', 'file://', 'http://', 'x://');
  const property = fc.property(start, fc.string({ unit: 'binary' }), (scheme, rest) => {
    let outcome;
    try {
      outcome = parseStoreUrl(scheme + rest).scheme;
    } catch (error) {
      outcome = error.code;
    }
    expect(['file', 's3', 'gs', 'az', 'http', 'invalid_input']).toContain(outcome);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
