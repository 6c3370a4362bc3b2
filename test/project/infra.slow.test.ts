import fs from 'node:fs';
import * as snapset from '@snapset/snapset';
import { BUCKET, dynamoClient, s3Client } from '../services/provision';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { launch, until } from '../support/cli';
import { IN_DYNAMODB, open } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { items, MIB, noise } from '../support/trees';

async function synthesize(context) {
  const out = tempDir();
  const env = { CDK_OUTDIR: out, CDK_CONTEXT_JSON: JSON.stringify(context) };
  const { code, stderr } = await launch('sh', ['-c', JSON.parse(fs.readFileSync('infra/cdk.json', 'utf8')).app], {
    cwd: 'infra',
    env,
  }).ended;
  if (code !== 0) throw new Error(stderr);
  const resources = Object.entries(JSON.parse(fs.readFileSync(`${out}/Snapset.template.json`, 'utf8')).Resources);
  return (type, name = '') =>
    resources.filter(([id, { Type }]) => Type === type && id.startsWith(name)).map(([, { Properties }]) => Properties);
}

/** A policy as "action resource" lines, with the test's bucket in place of the references. */
function grantsOf({ PolicyDocument }) {
  const text = (value) => (typeof value === 'string' ? value : (value['Fn::Join']?.[1].map(text).join('') ?? BUCKET));
  return PolicyDocument.Statement.flatMap(({ Effect, Action, Resource, Condition }) => {
    expect(Effect).toBe('Allow');
    const resources = Condition?.['ForAllValues:StringEquals']['dynamodb:LeadingKeys'] ?? [Resource].flat();
    return [Action].flat().flatMap((action) => resources.map((resource) => `${action} ${text(resource)}`));
  });
}

/** What IAM asks of each call, from the service's authorization reference. */
function permissionsFor(command, input) {
  const on = (action, key = input.Key) => `s3:${action} ${BUCKET}/${key}`;
  const table = {
    GetObject: () => [on('GetObject')],
    PutObject: () => [on('PutObject'), ...(input.IfMatch ? [on('GetObject')] : [])],
    CopyObject: () => [on('PutObject'), `s3:GetObject ${decodeURIComponent(input.CopySource)}`],
    CreateMultipartUpload: () => [on('PutObject')],
    UploadPart: () => [on('PutObject')],
    CompleteMultipartUpload: () => [on('PutObject')],
    AbortMultipartUpload: () => [on('AbortMultipartUpload')],
    DeleteObjects: () => input.Delete.Objects.map(({ Key }) => on('DeleteObject', Key)),
    ListObjectsV2: () => [`s3:ListBucket ${BUCKET}`],
    GetItem: () => [`dynamodb:GetItem ${input.Key.dataset.S}`],
    PutItem: () => [`dynamodb:PutItem ${input.Item.dataset.S}`],
  };
  return table[command.replace(/Command$/, '')]();
}

/** Real SDK clients that note the permission behind each call. */
function recorder() {
  const used = new Set();
  const clients = { s3: s3Client(endpoints().s3), dynamodb: dynamoClient(endpoints().dynamodb) };
  for (const client of Object.values(clients)) {
    afterTest(() => client.destroy());
    client.middlewareStack.add((next, { commandName }) => (args) => {
      for (const permission of permissionsFor(commandName, args.input)) used.add(permission);
      return next(args).catch((error) => {
        // Only those who may list are told that a key is missing.
        if (error.name === 'NoSuchKey') used.add(`s3:ListBucket ${BUCKET}`);
        throw error;
      });
    });
  }
  return { used, clients };
}

test.each([false, true])(
  'with table=%s, each policy allows exactly what a recorded run of its role used',
  async (table) => {
    const path = `infra/table-${table}`;
    const [url, find] = [`s3://${BUCKET}/${path}`, await synthesize({ path, table })];
    const roles = { Publisher: recorder(), Consumer: recorder(), ReportingConsumer: recorder() };

    const workers = [['Consumer'], ['ReportingConsumer', 'w']].map(([role, report]) =>
      stopped(
        snapset.createConsumer({
          url,
          dir: tempDir(),
          clients: roles[role].clients,
          report,
          interval: '50ms',
          reportInterval: '1s',
        }),
      ),
    );
    const started = Promise.all(workers.map((worker) => worker.start()));
    await Promise.all(workers.map((worker) => worker.refresh()));
    const { clients } = roles.Publisher;
    const model = noise(9 * MIB);
    await snapset.publish(items({ model }), url, {
      clients,
      manifest: table ? IN_DYNAMODB : undefined,
      layout: 'files',
    });
    await started;
    await snapset.publish(items({ model, n: '2' }), url, { clients });
    await snapset.wait(url, { clients });
    await snapset.rollback(url, { clients });
    const interrupted = new AbortController();
    const onProgress = ({ phase, bytes }) => phase === 'upload' && bytes > 0 && interrupted.abort();
    await expect(
      snapset.publish(items({ model }), url, { clients, full: true, onProgress, signal: interrupted.signal }),
    ).rejects.toMatchObject({ code: 'aborted' });
    const dead = { format: 1, name: 'dead', channel: 'latest', at: '2020-01-01T00:00:00Z', heartbeatMs: 1 };
    await open(url).objects.put('consumers/dead.json', Buffer.from(JSON.stringify(dead)), {});
    await snapset.publish(items({ n: '3' }), url, { clients, keep: 1, grace: 0 });

    await until(() => [...roles.ReportingConsumer.used].some((used) => /^s3:GetObject .*consumers/.test(used)));

    const covers = (grant, permission) =>
      grant.endsWith('*') ? permission.startsWith(grant.slice(0, -1)) : permission === grant;
    for (const [role, { used }] of Object.entries(roles)) {
      const grants = grantsOf(find('AWS::IAM::ManagedPolicy', role)[0]);
      const denied = [...used].filter((permission) => !grants.some((grant) => covers(grant, permission)));
      const unused = grants.filter((grant) => ![...used].some((permission) => covers(grant, permission)));
      expect({ role, denied, unused }).toEqual({ role, denied: [], unused: [] });
    }

    expect(find('AWS::DynamoDB::Table')).toMatchObject(
      table ? [{ KeySchema: [{ AttributeName: 'dataset', KeyType: 'HASH' }] }] : [],
    );
    expect(find('AWS::S3::Bucket')).toMatchObject([
      {
        PublicAccessBlockConfiguration: {
          BlockPublicAcls: true,
          BlockPublicPolicy: true,
          IgnorePublicAcls: true,
          RestrictPublicBuckets: true,
        },
        BucketEncryption: {
          ServerSideEncryptionConfiguration: [{ ServerSideEncryptionByDefault: { SSEAlgorithm: 'AES256' } }],
        },
        LifecycleConfiguration: {
          Rules: [{ AbortIncompleteMultipartUpload: { DaysAfterInitiation: 1 }, Status: 'Enabled' }],
        },
      },
    ]);
    expect(find('AWS::S3::BucketPolicy')[0].PolicyDocument.Statement).toMatchObject([
      { Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } },
    ]);
  },
);

test('a path with a wildcard cannot widen the policies', async () => {
  await expect(synthesize({ path: 'a*' })).rejects.toThrow(/may hold only/);
});

test('with a KMS key, the bucket uses it, readers may decrypt, and only writers may encrypt', async () => {
  const kmsKeyArn = 'arn:aws:kms:eu-west-1:111111111111:key/0000-1111';
  const find = await synthesize({ kmsKeyArn });
  expect(find('AWS::S3::Bucket')[0].BucketEncryption.ServerSideEncryptionConfiguration).toEqual([
    { BucketKeyEnabled: true, ServerSideEncryptionByDefault: { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: kmsKeyArn } },
  ]);
  const onKey = (role) =>
    grantsOf(find('AWS::IAM::ManagedPolicy', role)[0]).filter((grant) => grant.startsWith('kms:'));
  const [decrypt, encrypt] = [`kms:Decrypt ${kmsKeyArn}`, `kms:GenerateDataKey ${kmsKeyArn}`];
  expect(['Consumer', 'ReportingConsumer', 'Publisher'].map(onKey)).toEqual([
    [decrypt],
    [decrypt, encrypt],
    [decrypt, encrypt],
  ]);
  await expect(synthesize({ kmsKeyArn: 'alias/mine' })).rejects.toThrow(/not the ARN/);
});
