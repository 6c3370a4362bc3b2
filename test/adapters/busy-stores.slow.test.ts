// A store that is throttling, racing or copying slowly.
import { addPart, beginDraft, commitDraft, publish, readFile } from '@snapset/snapset';
import { freshUrl, IN_DYNAMODB } from '../support/datasets';
import { inFrontOf, refusal } from '../support/mocks';
import { items } from '../support/trees';

/** Answers the first `count` requests that match. */
function refuseFirst(proxy, count, matches, answer) {
  const left = Array(count).fill(answer);
  proxy.inject = (request) => (matches(request) ? left.pop() : undefined);
  return left;
}

const RACE = refusal(409, 'ConditionalRequestConflict');

test("a part that meets S3's 409 is sent again", async () => {
  const proxy = await inFrontOf('s3');
  const url = freshUrl.s3();
  const { draft } = await beginDraft(url);
  const left = refuseFirst(proxy, 2, ({ headers }) => headers['if-none-match'] === '*', RACE);
  expect(await addPart(items({ n: '1' }), url, { draft, part: '0' })).toMatchObject({ changed: true });
  expect(left).toEqual([]);
  expect(await commitDraft(url, { draft, parts: 1 })).toMatchObject({ files: 1 });
});

test('so is the note that says where the manifest is', async () => {
  const proxy = await inFrontOf('s3');
  const left = refuseFirst(proxy, 1, ({ headers }) => headers['if-none-match'] === '*', RACE);
  expect(await publish(items({ n: '1' }), freshUrl.s3(), { manifest: IN_DYNAMODB })).toMatchObject({ changed: true });
  expect(left).toEqual([]);
});

test('copies go on after a spell of throttling that outlasts the attempts of one', async () => {
  const proxy = await inFrontOf('s3');
  const url = freshUrl.s3();
  await publish(items({ a: 'a', b: 'b', n: '1' }), url, { layout: 'files' });
  refuseFirst(proxy, 5, ({ headers }) => 'x-amz-copy-source' in headers, refusal(503, 'SlowDown'));
  const result = await publish(items({ a: 'a', b: 'b', n: '2' }), url, { attempts: 2 });
  expect(result).toMatchObject({ copiedObjects: 2, warnings: [] });
});

test("a draft's commit waits for a pending copy, past the stall time-out", async () => {
  const proxy = await inFrontOf('azure');
  const url = freshUrl.azure();
  const { draft } = await beginDraft(url);
  await addPart(items({ n: '1' }), url, { draft, part: '0' });
  const pending = {
    rewriteReply(reply, body) {
      reply.headers['x-ms-copy-status'] = 'pending';
      return body;
    },
  };
  // The copy is polled five times a second, so this is longer than a publish would wait.
  const left = refuseFirst(
    proxy,
    30,
    ({ method, headers }) => method === 'HEAD' || headers['x-ms-copy-source'],
    pending,
  );
  await commitDraft(url, { draft, parts: 1, stallTimeout: '2s' });
  expect(left).toEqual([]);
  expect(proxy.requests.filter(({ headers }) => headers['x-ms-copy-source'])).toHaveLength(1);
  expect(`${await readFile(url, 'n')}`).toBe('1');
});
