import { CfnOutput, Duration, RemovalPolicy, Stack, type StackProps } from 'aws-cdk-lib';
import { AttributeType, BillingMode, Table } from 'aws-cdk-lib/aws-dynamodb';
import { ManagedPolicy, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { BlockPublicAccess, Bucket, BucketEncryption } from 'aws-cdk-lib/aws-s3';
import type { Construct } from 'constructs';

export interface SnapsetStackProps extends StackProps {
  /** Where the dataset lives in the bucket, such as `models/ranker`. */
  path: string;
  /** Keep the manifest in DynamoDB. S3 itself does not need this. */
  manifestTable: boolean;
  /** The ARN of a KMS key of yours, for the bucket and the table. Its own policy must let IAM policies grant its use. */
  kmsKeyArn?: string;
}

/** A bucket for one dataset, an optional table, and a policy for each role that uses them. */
export class SnapsetStack extends Stack {
  readonly bucket: Bucket;
  readonly table: Table | undefined;
  private readonly path: string;
  private readonly url: string;

  constructor(scope: Construct, id: string, props: SnapsetStackProps) {
    super(scope, id, props);
    // It goes into ARNs, where * and ? are wildcards and $ starts a variable.
    if (!/^[\w-][\w.=-]*(\/[\w-][\w.=-]*)*$/.test(props.path)) {
      throw new Error(
        `The path ${JSON.stringify(props.path)} may hold only letters, digits, "_.=-" and single inner slashes.`,
      );
    }
    this.path = props.path;
    const { kmsKeyArn } = props;
    if (kmsKeyArn !== undefined && !/^arn:[\w-]+:kms:[\w-]+:\d{12}:key\/[\w-]+$/.test(kmsKeyArn))
      throw new Error(`${JSON.stringify(kmsKeyArn)} is not the ARN of a KMS key. A policy cannot name an alias.`);
    const encryptionKey = kmsKeyArn === undefined ? undefined : Key.fromKeyArn(this, 'Key', kmsKeyArn);
    const onKey = (action: string): PolicyStatement[] =>
      kmsKeyArn === undefined ? [] : [new PolicyStatement({ actions: [action], resources: [kmsKeyArn] })];
    this.bucket = new Bucket(this, 'Bucket', {
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      encryption: encryptionKey ? BucketEncryption.KMS : BucketEncryption.S3_MANAGED,
      encryptionKey,
      // Otherwise each read of a pack, and each changed manifest, is a billed call to KMS.
      bucketKeyEnabled: encryptionKey && true,
      enforceSSL: true,
      // A publisher that is killed cannot abort its own uploads.
      lifecycleRules: [{ abortIncompleteMultipartUploadAfter: Duration.days(1) }],
      removalPolicy: RemovalPolicy.RETAIN,
    });
    this.url = this.bucket.s3UrlForObject(props.path);
    this.table = props.manifestTable
      ? new Table(this, 'Table', {
          partitionKey: { name: 'dataset', type: AttributeType.STRING },
          encryptionKey,
          billingMode: BillingMode.PAY_PER_REQUEST,
          pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
          removalPolicy: RemovalPolicy.RETAIN,
        })
      : undefined;

    const reading = [
      this.onObjects('s3:GetObject', 'manifest.json', 'versions/*', 'tags/*', 'history/*'),
      // Without it, S3 answers 403 for a missing key, and "not published yet" would look like "denied".
      new PolicyStatement({ actions: ['s3:ListBucket'], resources: [this.bucket.bucketArn] }),
      ...this.onManifestItem('dynamodb:GetItem'),
      ...onKey('kms:Decrypt'),
    ];
    this.addPolicy('Consumer', reading);
    this.addPolicy('ReportingConsumer', [
      ...reading,
      // It reads its own report back, to notice another folder that uses the same name.
      this.onObjects('s3:GetObject', 'consumers/*'),
      this.onObjects('s3:PutObject', 'consumers/*'),
      ...onKey('kms:GenerateDataKey'),
    ]);

    const writing = [
      ...reading,
      this.onObjects('s3:PutObject', 'manifest.json', 'versions/*', 'tags/*'),
      // The history is an audit trail, so a writer may add a record but not replace one.
      this.onNewObjects('s3:PutObject', 'history/*'),
      this.onObjects('s3:AbortMultipartUpload', 'versions/*', 'tags/*'),
      this.onObjects('s3:DeleteObject', 'versions/*'),
      ...this.onManifestItem('dynamodb:PutItem'),
      ...onKey('kms:GenerateDataKey'),
    ];
    const publishing = [
      ...writing,
      this.onObjects('s3:GetObject', 'consumers/*'),
      this.onObjects('s3:DeleteObject', 'consumers/*'),
      // The report of `rollout` lets `status` tell a stalled rollout from a slow one.
      this.onObjects('s3:PutObject', 'consumers/rollouts/*'),
    ];
    this.addPolicy('Publisher', [
      ...publishing,
      // `tag` and `gc` delete the copy that an interrupted `tag` left, and the markers of its folders.
      // None of these matches a tag's record, so `untag` is refused.
      this.onObjects('s3:DeleteObject', 'tags/*/versions/*', 'tags/*/', 'tags/'),
    ]);
    this.addPolicy('Owner', [
      ...publishing,
      this.onObjects('s3:DeleteObject', 'manifest.json', 'tags/*', 'history/*'),
      ...this.onManifestItem('dynamodb:DeleteItem'),
    ]);

    this.addPolicy('MirrorOrigin', [
      ...reading,
      // The report lets `status` at the origin list the mirror.
      this.onObjects('s3:PutObject', 'consumers/mirrors/*'),
      ...onKey('kms:GenerateDataKey'),
    ]);
    this.addPolicy('MirrorDestination', [
      ...writing,
      // A mirror loses each tag that its origin has lost.
      this.onObjects('s3:DeleteObject', 'tags/*'),
    ]);

    new CfnOutput(this, 'DatasetUrl', { value: this.url });
    if (this.table) new CfnOutput(this, 'ManifestUrl', { value: `dynamodb://${this.table.tableName}` });
  }

  private onObjects(action: string, ...keys: string[]): PolicyStatement {
    return new PolicyStatement({
      actions: [action],
      resources: keys.map((key) => this.bucket.arnForObjects(`${this.path}/${key}`)),
    });
  }

  /** Allows only a request with `If-None-Match`, which S3 refuses if the key exists. */
  private onNewObjects(action: string, ...keys: string[]): PolicyStatement {
    const statement = this.onObjects(action, ...keys);
    statement.addCondition('Null', { 's3:if-none-match': 'false' });
    return statement;
  }

  private onManifestItem(action: string): PolicyStatement[] {
    if (!this.table) return [];
    const conditions = { 'ForAllValues:StringEquals': { 'dynamodb:LeadingKeys': [this.url] } };
    return [new PolicyStatement({ actions: [action], resources: [this.table.tableArn], conditions })];
  }

  private addPolicy(role: string, statements: PolicyStatement[]): void {
    const policy = new ManagedPolicy(this, role, { statements });
    new CfnOutput(this, `${role}PolicyArn`, { value: policy.managedPolicyArn });
  }
}
