import http from 'node:http';
import https from 'node:https';
import { BlobServiceClient, type StoragePipelineOptions } from '@azure/storage-blob';
import { invalidInput, SnapsetError } from '@snapset/core';

export interface Account {
  client: BlobServiceClient;
  close?(): void;
}

/** From `AZURE_STORAGE_CONNECTION_STRING`, or `AZURE_STORAGE_ACCOUNT` with Entra ID. */
export async function connectToAccount(): Promise<Account> {
  const { AZURE_STORAGE_CONNECTION_STRING: connectionString, AZURE_STORAGE_ACCOUNT: name } = process.env;
  if (connectionString) {
    try {
      const text = connectionString.trim();
      const plain = BlobServiceClient.fromConnectionString(text).url.startsWith('http:');
      return withAgent(plain ? http : https, (options) => BlobServiceClient.fromConnectionString(text, options));
    } catch {
      // No cause: the SDK's message may repeat the key.
      throw invalidInput(
        'AZURE_STORAGE_CONNECTION_STRING is not a connection string',
        "Copy it again from the account's access keys.",
      );
    }
  }
  if (!name) {
    throw new SnapsetError('access_denied', 'No Azure credentials were found', {
      hint: 'Set AZURE_STORAGE_CONNECTION_STRING, or AZURE_STORAGE_ACCOUNT to sign in with Entra ID.',
    });
  }
  if (!/^[a-z0-9]{3,24}$/.test(name)) {
    throw invalidInput(
      'AZURE_STORAGE_ACCOUNT is not the name of an account',
      'Give the name alone: 3 to 24 lower-case letters and digits.',
    );
  }
  const { DefaultAzureCredential } = await import('@azure/identity');
  return withAgent(
    https,
    (options) => new BlobServiceClient(`https://${name}.blob.core.windows.net`, new DefaultAzureCredential(), options),
  );
}

/** The SDK's own agent is shared by the process, and could not be closed. */
function withAgent(
  { Agent }: typeof http | typeof https,
  create: (options: StoragePipelineOptions) => BlobServiceClient,
): Account {
  const agent = new Agent({ keepAlive: true });
  // snapset retries by itself, and has to know about every attempt at a swap.
  const options = { retryOptions: { maxTries: 1 }, agent };
  return { client: create(options), close: () => agent.destroy() };
}
