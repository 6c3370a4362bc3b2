import type { DynamoDBClient, PutItemCommandInput } from '@aws-sdk/client-dynamodb';
import {
  invalidInput,
  type ManifestStore,
  type ManifestText,
  messageOf,
  type Network,
  quote,
  type RequestOptions,
  SnapsetError,
  sha256Hex,
} from '@snapset/core';
import * as z from 'zod';
import { ClientHolder, quietly } from './connection';
import { failureOf, translate } from './errors';
import { assertEndpoint, assertEndpointVariables, type ClientTarget, regionOf } from './settings';

// Imported on first use, so that a dataset with its manifest in S3 does not pay for a second SDK.
const loadSdk = (): Promise<typeof import('@aws-sdk/client-dynamodb')> => import('@aws-sdk/client-dynamodb');

const REMOVE_TIMEOUT_MS = 15_000;

const itemSchema = z.object({ manifest: z.object({ S: z.string() }), token: z.object({ S: z.string() }) });

export function openDynamoClient(
  network: Network,
  destination: ClientTarget = {},
  given?: DynamoDBClient,
): ClientHolder<DynamoDBClient> {
  if (given) return ClientHolder.over(given);
  if (destination.endpointUrl === undefined) assertEndpointVariables('DYNAMODB');
  else assertEndpoint(destination.endpointUrl, '--manifest-endpoint-url');
  return ClientHolder.to(destination, network, async (basics, profile) => {
    const sdk = await loadSdk();
    return quietly(() => new sdk.DynamoDBClient({ ...basics, region: regionOf(destination, profile) }));
  });
}

/** One item of a table whose string partition key is `dataset`. */
export class DynamoManifestStore implements ManifestStore {
  constructor(
    private readonly connection: ClientHolder<DynamoDBClient>,
    private readonly table: string,
    private readonly key: string,
  ) {}

  region(): Promise<string> {
    return this.connection.region().catch((cause) => this.fail(cause, 'dynamodb:GetItem'));
  }

  async read(known: string | undefined, { signal }: RequestOptions): Promise<ManifestText | 'missing' | 'unchanged'> {
    const { GetItemCommand } = await loadSdk();
    const input = { ...this.item, ConsistentRead: true };
    const { Item } = await this.connection
      .send(() => new GetItemCommand(input), signal)
      .catch((cause) => this.fail(cause, 'dynamodb:GetItem'));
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
    const input: PutItemCommandInput = {
      TableName: this.table,
      Item: { dataset: { S: this.key }, manifest: { S: text }, token: { S: token } },
      ConditionExpression: expected === undefined ? 'attribute_not_exists(#name)' : '#name = :expected',
      ExpressionAttributeNames: { '#name': expected === undefined ? 'dataset' : 'token' },
      ExpressionAttributeValues: expected === undefined ? undefined : { ':expected': { S: expected } },
    };
    try {
      await this.connection.send(() => new PutItemCommand(input), signal);
      return { token };
    } catch (cause) {
      return failureOf(cause).name === 'ConditionalCheckFailedException'
        ? 'conflict'
        : this.fail(cause, 'dynamodb:PutItem');
    }
  }

  async remove({ signal = AbortSignal.timeout(REMOVE_TIMEOUT_MS) }: RequestOptions = {}): Promise<void> {
    const { DeleteItemCommand } = await loadSdk();
    const isThere = (await this.read(undefined, { signal })) !== 'missing';
    if (!isThere) return;
    await this.connection
      .send(() => new DeleteItemCommand(this.item), signal)
      .catch((cause) => this.fail(cause, 'dynamodb:DeleteItem'));
  }

  private get item(): { TableName: string; Key: { dataset: { S: string } } } {
    return { TableName: this.table, Key: { dataset: { S: this.key } } };
  }

  private fail(cause: unknown, needed: string): never {
    const { name } = failureOf(cause);
    const shape = 'It needs a string partition key named "dataset", and no sort key.';
    if (name === 'ResourceNotFoundException') {
      throw new SnapsetError('not_found', `The DynamoDB table ${quote(this.table)} does not exist`, {
        hint: `Check its name and region (AWS_REGION, or --manifest-region), or create it. ${shape}`,
        cause,
      });
    }
    if (name === 'ValidationException')
      throw invalidInput(`The DynamoDB table ${quote(this.table)} does not fit: ${messageOf(cause)}`, shape, cause);
    throw translate(cause, `dynamodb://${this.table}`, needed);
  }
}
