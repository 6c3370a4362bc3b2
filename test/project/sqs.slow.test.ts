import { randomUUID } from 'node:crypto';
import { CreateBucketCommand, PutBucketNotificationConfigurationCommand, S3Client } from '@aws-sdk/client-s3';
import { CreateQueueCommand, GetQueueAttributesCommand, SendMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { publish } from '@snapset/snapset';
import { afterTest, tempDir } from '../support/cleanup';
import { launch, until } from '../support/cli';
import { endpoints } from '../support/endpoints';
import { currentText, items } from '../support/trees';

test('the example worker is woken by an S3 event, and a forged message changes nothing', async () => {
  const [endpoint, name, dir] = [endpoints().s3, randomUUID(), tempDir()];
  const [s3, sqs] = [new S3Client({ endpoint, forcePathStyle: true }), new SQSClient({ endpoint })];
  afterTest(() => [s3, sqs].map((client) => client.destroy()));
  const { QueueUrl: given } = await sqs.send(new CreateQueueCommand({ QueueName: name }));
  // The emulator puts a host name of its own in the queue's URL.
  const QueueUrl = endpoint + new URL(given).pathname;
  const attributes = async () =>
    (await sqs.send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ['All'] }))).Attributes;
  await s3.send(new CreateBucketCommand({ Bucket: name }));
  const url = `s3://${name}/ranker`;
  await publish(items({ n: 'first' }), url);
  const rule = {
    QueueArn: (await attributes()).QueueArn,
    Events: ['s3:ObjectCreated:*'],
    Filter: { Key: { FilterRules: [{ Name: 'prefix', Value: 'ranker/manifest.json' }] } },
  };
  await s3.send(
    new PutBucketNotificationConfigurationCommand({
      Bucket: name,
      NotificationConfiguration: { QueueConfigurations: [rule] },
    }),
  );

  const worker = launch(process.execPath, ['examples/sqs-worker.mjs', url, dir, QueueUrl], {
    env: { AWS_ENDPOINT_URL_SQS: endpoint },
  });
  const switches = () => worker.seen.stdout.split('\n').length - 1;
  await until(() => switches() === 1);
  await sqs.send(new SendMessageCommand({ QueueUrl, MessageBody: '{"version": "evil"' }));
  await until(async () => (await attributes()).ApproximateNumberOfMessages === '0');
  // Its own next poll is five minutes away.
  await publish(items({ n: 'second' }), url);
  await until(() => switches() === 2);
  expect([currentText(dir, 'n'), await worker.stop()]).toMatchObject([
    'second',
    { code: 0, stderr: expect.not.stringContaining('queue') },
  ]);
});
