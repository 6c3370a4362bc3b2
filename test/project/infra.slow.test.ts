import fs from 'node:fs';
import { join } from 'node:path';
import * as snapset from '@snapset/snapset';
import { BUCKET, dynamoClient, s3Client } from '../services/provision';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { launch, until } from '../support/cli';
import { IN_DYNAMODB, keysOf, open } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { items, MIB, noise } from '../support/trees';

/** Ends a request that has `If-None-Match`, and a grant that requires it. */
const IF_ABSENT = ' (if absent)';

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
    const resources = Condition?.['ForAllValues:StringEquals']?.['dynamodb:LeadingKeys'] ?? [Resource].flat();
    const condition = Condition?.Null?.['s3:if-none-match'] === 'false' ? IF_ABSENT : '';
    return [Action].flat().flatMap((action) => resources.map((resource) => `${action} ${text(resource)}${condition}`));
  });
}

/** As in IAM, a star matches slashes too, and a grant with no condition covers a request that has one. */
function covers(grant, permission) {
  const pattern = grant.replace(/[.()]/g, '\\$&').replaceAll('*', '.*');
  return [permission, permission.replace(IF_ABSENT, '')].some((text) => new RegExp(`^${pattern}$`).test(text));
}

const policyOf = (find, role) => grantsOf(find('AWS::IAM::ManagedPolicy', role)[0]);
const deniedBy = (grants, used) => [...used].filter((permission) => !grants.some((grant) => covers(grant, permission)));
const unusedOf = (grants, used) => grants.filter((grant) => ![...used].some((permission) => covers(grant, permission)));

/** What IAM asks of each call, from the service's authorization reference. */
function permissionsFor(command, input) {
  const on = (action, key = input.Key) => `s3:${action} ${BUCKET}/${key}`;
  const table = {
    GetObject: () => [on('GetObject')],
    HeadObject: () => [on('GetObject')],
    PutObject: () => [
      on('PutObject') + (input.IfNoneMatch ? IF_ABSENT : ''),
      ...(input.IfMatch ? [on('GetObject')] : []),
    ],
    CopyObject: () => [on('PutObject'), `s3:GetObject ${decodeURIComponent(input.CopySource)}`],
    CreateMultipartUpload: () => [on('PutObject')],
    UploadPart: () => [on('PutObject')],
    UploadPartCopy: () => table.CopyObject(),
    CompleteMultipartUpload: () => [on('PutObject')],
    AbortMultipartUpload: () => [on('AbortMultipartUpload')],
    DeleteObjects: () => input.Delete.Objects.map(({ Key }) => on('DeleteObject', Key)),
    ListObjectsV2: () => [`s3:ListBucket ${BUCKET}`],
    GetItem: () => [`dynamodb:GetItem ${input.Key.dataset.S}`],
    PutItem: () => [`dynamodb:PutItem ${input.Item.dataset.S}`],
    DeleteItem: () => [`dynamodb:DeleteItem ${input.Key.dataset.S}`],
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

/** Clients whose requests to S3 are denied, unless one of the grants covers them. */
function clientsLimitedTo(grants) {
  const { clients } = recorder();
  clients.s3.middlewareStack.add((next, { commandName }) => async (args) => {
    if (deniedBy(grants, permissionsFor(commandName, args.input)).length === 0) return next(args);
    throw Object.assign(new Error('Access Denied'), { name: 'AccessDenied', $metadata: { httpStatusCode: 403 } });
  });
  return clients;
}

/** Aborts `run` while it uploads a part under a chosen key. Copies to such keys are refused, so that it has to upload. */
async function interruptUpload(clients, isChosen, run) {
  const interrupted = new AbortController();
  const interrupt =
    (next, { commandName }) =>
    async (args) => {
      if (!isChosen(args.input.Key ?? '')) return next(args);
      if (commandName === 'CopyObjectCommand' && args.input.Key.endsWith('/model'))
        throw Object.assign(new Error('No copies'), { name: 'NotImplemented', $metadata: { httpStatusCode: 501 } });
      if (commandName === 'UploadPartCommand') interrupted.abort();
      return next(args);
    };
  clients.s3.middlewareStack.add(interrupt, { name: 'interrupt' });
  await expect(run(interrupted.signal)).rejects.toMatchObject({ code: 'aborted' });
  clients.s3.middlewareStack.remove('interrupt');
}

async function readTagsAndHistory(url, clients) {
  await snapset.tags(url, { clients });
  await snapset.exportVersion(url, join(tempDir(), 'out'), { clients, version: 'kept' });
  await snapset.log(url, { clients, at: new Date() });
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
    await snapset.publish(items({ model, n: '1' }), url, {
      clients,
      manifest: table ? IN_DYNAMODB : undefined,
      layout: 'files',
    });
    await started;
    // The small file of the first attempt stays behind, and the second attempt deletes it.
    const isInTag = (key) => key.includes('/tags/');
    await interruptUpload(clients, isInTag, (signal) => snapset.tag(url, 'latest', 'kept', { clients, signal }));
    await snapset.tag(url, 'latest', 'kept', { clients });
    await snapset.publish(items({ model, n: '2' }), url, { clients });
    await snapset.wait(url, { clients });
    await snapset.promote(url, 'latest', { clients, to: 'next' });
    await snapset.rollback(url, { clients });
    await snapset.rollout(url, 'next', { clients, waves: '100%', bake: 0 });
    await snapset.removeChannel(url, 'next', { clients });
    const interrupted = new AbortController();
    const onProgress = ({ phase, bytes }) => phase === 'upload' && bytes > 0 && interrupted.abort();
    await expect(
      snapset.publish(items({ model }), url, { clients, full: true, onProgress, signal: interrupted.signal }),
    ).rejects.toMatchObject({ code: 'aborted' });
    const dead = { format: 1, name: 'dead', channel: 'latest', at: '2020-01-01T00:00:00Z', heartbeatMs: 1 };
    await open(url).objects.put('consumers/dead.json', Buffer.from(JSON.stringify(dead)), {});
    await snapset.publish(items({ n: '3' }), url, { clients, keep: 1, grace: 0 });

    for (const role of ['Consumer', 'ReportingConsumer']) await readTagsAndHistory(url, roles[role].clients);
    await until(() => [...roles.ReportingConsumer.used].some((used) => /^s3:GetObject .*consumers/.test(used)));

    for (const [role, { used }] of Object.entries(roles)) {
      const grants = policyOf(find, role);
      expect({ role, denied: deniedBy(grants, used) }).toEqual({ role, denied: [] });
      expect({ role, unused: unusedOf(grants, used) }).toEqual({ role, unused: [] });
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

test.each([false, true])('with table=%s, an owner may untag and delete, and a publisher may not', async (table) => {
  const path = `infra/owned-${table}`;
  const [url, find] = [`s3://${BUCKET}/${path}`, await synthesize({ path, table })];
  const { used, clients } = recorder();
  await snapset.publish(items({ n: '1' }), url, { clients, manifest: table ? IN_DYNAMODB : undefined });
  await snapset.tag(url, 'latest', 'versions', { clients });
  await snapset.untag(url, 'versions', { clients });
  await snapset.deleteDataset(url, { clients, confirm: `owned-${table}` });

  const [owner, publisher] = [policyOf(find, 'Owner'), policyOf(find, 'Publisher')];
  expect(deniedBy(owner, used)).toEqual([]);
  const ownersAlone = owner.filter((grant) => !publisher.includes(grant));
  expect(unusedOf(ownersAlone, used)).toEqual([]);
  const onlyObjects = deniedBy(publisher, used).filter((permission) => !permission.endsWith('/'));
  expect(onlyObjects).toEqual([
    `s3:DeleteObject ${BUCKET}/${path}/tags/versions/tag.json`,
    expect.stringMatching(/^s3:DeleteObject .*\/history\/\w+\/0000000000\.json$/),
    expect.stringMatching(/^s3:DeleteObject .*\/history\/\w+\/0000000001\.json$/),
    ...(table ? [`dynamodb:DeleteItem ${url}`] : []),
    `s3:DeleteObject ${BUCKET}/${path}/manifest.json`,
  ]);

  const replacing = `s3:PutObject ${BUCKET}/${path}/history/id/0000000001.json`;
  for (const role of ['Publisher', 'Owner', 'MirrorDestination'])
    expect(deniedBy(policyOf(find, role), [replacing])).toEqual([replacing]);
});

test.each([false, true])('with table=%s, the policies of a mirror allow exactly what it used', async (table) => {
  const paths = { MirrorOrigin: `infra/origin-${table}`, MirrorDestination: `infra/mirror-${table}` };
  const [from, to] = Object.values(paths).map((path) => `s3://${BUCKET}/${path}`);
  const manifest = table ? IN_DYNAMODB : undefined;
  const { used, clients } = recorder();
  await snapset.publish(items({ model: noise(9 * MIB) }), from, { manifest, layout: 'files' });
  await snapset.tag(from, 'latest', 'kept');
  for (const folder of ['/versions/', '/tags/']) {
    const isInFolder = (key) => key.startsWith(paths.MirrorDestination + folder);
    await interruptUpload(clients, isInFolder, (signal) => snapset.mirror(from, to, { clients, manifest, signal }));
  }
  await snapset.mirror(from, to, { clients, manifest });
  await snapset.untag(from, 'kept');
  await snapset.publish(items({ n: '2' }), from, { keep: 1, grace: 0 });
  await snapset.mirror(from, to, { clients });
  await snapset.mirror(from, to, { clients, repair: true });

  for (const [role, path] of Object.entries(paths)) {
    const other = Object.values(paths).find((each) => each !== path);
    const here = [...used].filter((permission) => !permission.includes(other));
    const grants = policyOf(await synthesize({ path, table }), role);
    expect({ role, denied: deniedBy(grants, here) }).toEqual({ role, denied: [] });
    expect({ role, unused: unusedOf(grants, here) }).toEqual({ role, unused: [] });
  }
});

test('under the policy of 0.2.0, a change succeeds with a warning, and the new policy fills the history', async () => {
  const path = 'infra/upgraded';
  const url = `s3://${BUCKET}/${path}`;
  const grants = policyOf(await synthesize({ path }), 'Publisher');
  const old = clientsLimitedTo(grants.filter((grant) => !/\/(tags|history)\//.test(grant)));
  const { warnings } = await snapset.publish(items({ n: '1' }), url, { clients: old });
  expect(warnings).toEqual([expect.stringMatching(/not in the history yet.*Allow reading and writing under history/)]);
  await expect(snapset.tag(url, 'latest', 'kept', { clients: old })).rejects.toMatchObject({ code: 'access_denied' });

  const clients = clientsLimitedTo(grants);
  expect((await snapset.publish(items({ n: '2' }), url, { clients })).warnings).toEqual([]);
  expect(await keysOf(url, 'history/')).toHaveLength(2);
});

test("a publisher's untag and delete are refused, and lose nothing", async () => {
  const path = 'infra/refused';
  const url = `s3://${BUCKET}/${path}`;
  const clients = clientsLimitedTo(policyOf(await synthesize({ path }), 'Publisher'));
  await snapset.publish(items({ n: '1' }), url, { clients });
  await snapset.tag(url, 'latest', 'kept', { clients });
  const tagged = await keysOf(url, 'tags/');
  await expect(snapset.untag(url, 'kept', { clients })).rejects.toMatchObject({ code: 'access_denied' });
  expect(await keysOf(url, 'tags/')).toEqual(tagged);

  await snapset.untag(url, 'kept');
  const deleting = snapset.deleteDataset(url, { clients, confirm: 'refused' });
  await expect(deleting).rejects.toMatchObject({ code: 'access_denied' });
  expect(await keysOf(url, 'history/')).toHaveLength(1);
  expect(await snapset.verify(url)).toMatchObject({ ok: true });
});

test('a path with a wildcard cannot widen the policies', async () => {
  await expect(synthesize({ path: 'a*' })).rejects.toThrow(/may hold only/);
});

test('with a KMS key, the bucket uses it, readers may decrypt, and only writers may encrypt', async () => {
  const kmsKeyArn = 'arn:aws:kms:eu-west-1:111111111111:key/0000-1111';
  const find = await synthesize({ kmsKeyArn });
  expect(find('AWS::S3::Bucket')[0].BucketEncryption.ServerSideEncryptionConfiguration).toEqual([
    { BucketKeyEnabled: true, ServerSideEncryptionByDefault: { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: kmsKeyArn } },
  ]);
  const onKey = (role) => policyOf(find, role).filter((grant) => grant.startsWith('kms:'));
  const [decrypt, encrypt] = [`kms:Decrypt ${kmsKeyArn}`, `kms:GenerateDataKey ${kmsKeyArn}`];
  expect(onKey('Consumer')).toEqual([decrypt]);
  for (const role of ['ReportingConsumer', 'Publisher', 'Owner', 'MirrorOrigin', 'MirrorDestination'])
    expect(onKey(role)).toEqual([decrypt, encrypt]);
  await expect(synthesize({ kmsKeyArn: 'alias/mine' })).rejects.toThrow(/not the ARN/);
});
