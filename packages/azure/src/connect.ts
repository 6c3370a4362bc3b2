import type { TokenCredential } from '@azure/identity';
import { BlobServiceClient, type StoragePipelineOptions, StorageSharedKeyCredential } from '@azure/storage-blob';
import { httpUrlOf, invalidInput, type Network, SnapsetError } from '@snapset/core';
import { blobHttpClient, identityHttpClient } from './http-client';
import { type AzureSettings, type ResolvedSettings, resolveSettings } from './settings';

const RENEW_AT_MOST_EVERY_MS = 30_000;

/** A client: the caller's, or snapset's own, which is made anew when its credentials may have gone bad. */
export class Account {
  private renewedAt = Number.NEGATIVE_INFINITY;
  private client: Promise<BlobServiceClient> | undefined;

  constructor(private readonly create: () => Promise<BlobServiceClient>) {}

  current(): Promise<BlobServiceClient> {
    this.client ??= this.create().catch((error) => {
      this.client = undefined;
      throw error;
    });
    return this.client;
  }

  /** The SDK keeps a token until it expires, and waits for ever on a request for one that never ends. */
  doubt(): void {
    if (performance.now() - this.renewedAt < RENEW_AT_MOST_EVERY_MS) return;
    this.renewedAt = performance.now();
    this.client = undefined;
  }
}

export function openAccount(network: Network, given: AzureSettings = {}, client?: BlobServiceClient): Account {
  return new Account(async () => client ?? connect(resolveSettings(given), network));
}

async function connect(settings: ResolvedSettings, network: Network): Promise<BlobServiceClient> {
  const { connectionString, accountKey, sasToken } = settings;
  // snapset retries by itself, and has to know about every attempt at a swap.
  const options: StoragePipelineOptions = { retryOptions: { maxTries: 1 }, httpClient: blobHttpClient(network) };
  if (connectionString) {
    try {
      return BlobServiceClient.fromConnectionString(connectionString.trim(), options);
    } catch {
      // No cause: the SDK's message may repeat the key.
      throw invalidInput(
        'AZURE_STORAGE_CONNECTION_STRING is not a connection string',
        "Copy it again from the account's access keys.",
      );
    }
  }
  const url = endpointOf(settings);
  if (sasToken) url.search = sasToken;
  if (url.search) return new BlobServiceClient(url.href, undefined, options);
  if (!accountKey) return new BlobServiceClient(url.href, await entraCredential(settings, network), options);
  // An emulator has the account in its path.
  const name = settings.accountName ?? (url.pathname.split('/')[1] || url.hostname.split('.')[0] || '');
  return new BlobServiceClient(url.href, new StorageSharedKeyCredential(name, accountKey), options);
}

function endpointOf({ blobEndpoint, accountName, cloud }: ResolvedSettings): URL {
  if (blobEndpoint !== undefined) {
    const url = httpUrlOf(blobEndpoint);
    if (url) return url;
    // The endpoint is not quoted, because it may hold a SAS.
    throw invalidInput('The Azure blob endpoint is not a URL', 'Write it like https://account.blob.core.windows.net.');
  }
  if (accountName === undefined) {
    throw new SnapsetError('access_denied', 'No Azure credentials were found', {
      hint: 'Set AZURE_STORAGE_CONNECTION_STRING, or AZURE_STORAGE_ACCOUNT: with AZURE_STORAGE_KEY, with AZURE_STORAGE_SAS_TOKEN, or alone to sign in with Entra ID.',
    });
  }
  if (/^[a-z0-9]{3,24}$/.test(accountName))
    return new URL(`https://${accountName}.blob.${cloud?.suffix ?? 'core.windows.net'}`);
  throw invalidInput(
    'AZURE_STORAGE_ACCOUNT is not the name of an account',
    'Give the name alone: 3 to 24 lower-case letters and digits.',
  );
}

async function entraCredential({ cloud }: ResolvedSettings, network: Network): Promise<TokenCredential> {
  const { DefaultAzureCredential, ManagedIdentityCredential } = await import('@azure/identity');
  const { AZURE_AUTHORITY_HOST, AZURE_CLIENT_ID, AZURE_TOKEN_CREDENTIALS } = process.env;
  const options = {
    httpClient: identityHttpClient(network),
    authorityHost: AZURE_AUTHORITY_HOST || cloud?.authorityHost,
  };
  // When it is held to this one credential, DefaultAzureCredential drops the options that it was given.
  if (AZURE_TOKEN_CREDENTIALS?.trim().toLowerCase() !== 'managedidentitycredential')
    return new DefaultAzureCredential(options);
  return new ManagedIdentityCredential({ ...options, clientId: AZURE_CLIENT_ID || undefined });
}
