// A worker that polls every five minutes, and at once when S3 tells its queue that the manifest has changed.
// Each worker needs a queue of its own, since one message wakes one reader.
// Usage: node examples/sqs-worker.mjs <url> <dir> <queue url>
import { setTimeout as delay } from 'node:timers/promises';
import { DeleteMessageBatchCommand, ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { createConsumer } from 'snapset';

const [url, dir, QueueUrl] = process.argv.slice(2);
const stopping = new AbortController();
const abortSignal = stopping.signal;
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stopping.abort());

// The interval still matters: an event can be late, or lost.
// With a probation, a version that keeps killing this process is given up for the one before.
const consumer = createConsumer({ url, dir, interval: '5m', probation: '5m' });
consumer.on('switch', ({ version }) => console.log(`switched to ${version}`));
consumer.on('error', ({ error }) => console.error(`${error.message}. ${error.hint}`));
await consumer.start({ signal: abortSignal });

const sqs = new SQSClient({});
while (!abortSignal.aborted) {
  try {
    const receive = new ReceiveMessageCommand({ QueueUrl, WaitTimeSeconds: 20, MaxNumberOfMessages: 10 });
    const { Messages = [] } = await sqs.send(receive, { abortSignal });
    if (Messages.length === 0) continue;
    // A message is only a hint, so its body is never read: a repeated or forged one costs one poll.
    // The update is not awaited, since the next message may be its rollback.
    consumer.refresh();
    const Entries = Messages.map(({ ReceiptHandle }, at) => ({ Id: `${at}`, ReceiptHandle }));
    await sqs.send(new DeleteMessageBatchCommand({ QueueUrl, Entries }), { abortSignal });
  } catch (error) {
    if (!abortSignal.aborted) console.error(`The queue cannot be read: ${error.message}`);
  }
  await delay(1000, undefined, { signal: abortSignal }).catch(() => {});
}
sqs.destroy();
await consumer.stop();
