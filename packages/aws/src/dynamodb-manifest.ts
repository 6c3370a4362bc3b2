import type { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import {
  invalidInput,
  type ManifestStore,
  type ManifestText,
  messageOf,
  quote,
  type RequestOptions,
  SnapsetError,
  sha256Hex,
} from '@snapset/core';
import { z } from 'zod';
import { Connection, clientWithRegion, endpointFromEnvironment, quietly } from './connection';
import { failureOf, translate } from './errors';

// Imported on first use, so that a dataset with its manifest in S3 does not pay for a second SDK.
const loadSdk = (): Promise<typeof import('@aws-sdk/client-dynamodb')> => import('@aws-sdk/client-dynamodb');

const itemSchema = z.object({ manifest: z.object({ S: z.string() }), token: z.object({ S: z.string() }) });

export function openDynamoClient(given: DynamoDBClient | undefined, region?: string): Connection<DynamoDBClient> {
  if (given) return new Connection(() => given);
  endpointFromEnvironment('DYNAMODB');
  return new Connection(async (basics) => {
    const sdk = await loadSdk();
    const create = (chosen?: string): DynamoDBClient => new sdk.DynamoDBClient({ ...basics, region: chosen });
    return region ? quietly(() => create(region)) : clientWithRegion(create);
  });
}

/** One item of a table whose string partition key is `dataset`. */
export class DynamoManifestStore implements ManifestStore {
  constructor(
    private readonly connection: Connection<DynamoDBClient>,
    private readonly table: string,
    private readonly key: string,
  ) {}

  region(): Promise<string> {
    return this.connection.call(
      (client) => client.config.region(),
      (cause) => this.fail(cause, 'dynamodb:GetItem'),
    );
  }

  async read(known: string | undefined, { signal }: RequestOptions): Promise<ManifestText | 'missing' | 'unchanged'> {
    const { GetItemCommand } = await loadSdk();
    const command = new GetItemCommand({
      TableName: this.table,
      Key: { dataset: { S: this.key } },
      ConsistentRead: true,
    });
    const { Item } = await this.connection.call(
      (client) => client.send(command, { abortSignal: signal }),
      (cause) => this.fail(cause, 'dynamodb:GetItem'),
    );
    if (!Item) return 'missing';
    const item = itemSchema.safeParse(Item).data;
    if (!item) {
      throw new SnapsetError(
        'integrity',
        `The item ${quote(this.key)} of the table ${quote(this.table)} is not a manifest`,
        {
          hint: 'Restore it from a backup, or use another table.',
        },
      );
    }
    return item.token.S === known ? 'unchanged' : { text: item.manifest.S, token: item.token.S };
  }

  async swap(
    expected: string | undefined,
    text: string,
    { signal }: RequestOptions,
  ): Promise<{ token: string } | 'conflict'> {
    const { PutItemCommand } = await loadSdk();
    const token = sha256Hex(text);
    const command = new PutItemCommand({
      TableName: this.table,
      Item: { dataset: { S: this.key }, manifest: { S: text }, token: { S: token } },
      ConditionExpression: expected === undefined ? 'attribute_not_exists(#name)' : '#name = :expected',
      ExpressionAttributeNames: { '#name': expected === undefined ? 'dataset' : 'token' },
      ExpressionAttributeValues: expected === undefined ? undefined : { ':expected': { S: expected } },
    });
    return this.connection.call<{ token: string } | 'conflict'>(
      (client) => client.send(command, { abortSignal: signal }).then(() => ({ token })),
      (cause) =>
        failureOf(cause).name === 'ConditionalCheckFailedException' ? 'conflict' : this.fail(cause, 'dynamodb:PutItem'),
    );
  }

  close(): void {
    this.connection.close();
  }

  private fail(cause: unknown, needed: string): never {
    const { name } = failureOf(cause);
    const shape = 'It needs a string partition key named "dataset", and no sort key.';
    if (name === 'ResourceNotFoundException') {
      throw new SnapsetError('not_found', `The DynamoDB table ${quote(this.table)} does not exist`, {
        hint: `Check its name and AWS_REGION, or create it. ${shape}`,
        cause,
      });
    }
    if (name === 'ValidationException')
      throw invalidInput(`The DynamoDB table ${quote(this.table)} does not fit: ${messageOf(cause)}`, shape, cause);
    throw translate(cause, `dynamodb://${this.table}`, needed);
  }
}
