import type { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import type { S3Client } from '@aws-sdk/client-s3';
import type { BlobServiceClient } from '@azure/storage-blob';
// Types are imported by name: through the namespace, all of core would reach the shipped declarations.
import type { Duration, ManifestLocation, ManifestStore, ObjectStore } from '@snapset/core';
import * as core from '@snapset/core';
import { z } from 'zod';
import { lazyStore } from './lazy-store';
import { parseStoreUrl, parseTableUrl, type StoreAddress } from './url';

/** A dataset: `s3://bucket/path`, `az://container/path`, `https://host/path`, a local path, or a store of your own. */
export type Location = string | URL | ObjectStore;

/** How to reach a dataset. Every call takes these; with none, the SDKs configure themselves from the environment. */
export interface ConnectionOptions {
  /** `dynamodb://table`, needed at the first publish only; or a store of your own, needed by every call. */
  manifest?: string | ManifestStore;
  /** Your own SDK clients. snapset does not close them. */
  clients?: { s3?: S3Client; dynamodb?: DynamoDBClient; azure?: BlobServiceClient };
  /** Sent with each request to an `http(s)://` dataset. */
  headers?: Record<string, string>;
  /** Attempts at each request. Default: 8, over about eight seconds. */
  attempts?: number;
  /** How long a request may be silent before it is tried again. Default: `15s`. */
  stallTimeout?: Duration;
}

const having = <T>(method: string): z.ZodType<T> =>
  z.custom<T>(
    (value) => typeof value === 'object' && value !== null && method in value,
    `must have a method "${method}"`,
  );

const shape = {
  manifest: z.union([z.string().transform(parseTableUrl), having<ManifestStore>('swap')]).optional(),
  clients: z
    .strictObject({
      s3: having<S3Client>('send').optional(),
      dynamodb: having<DynamoDBClient>('send').optional(),
      azure: having<BlobServiceClient>('getContainerClient').optional(),
    })
    .default({}),
  headers: z.record(z.string(), z.string()).optional(),
  attempts: z.number().int().min(1).max(100).optional(),
  stallTimeout: core.positiveDurationOption.optional(),
};

/** The stores behind one call or one consumer. Nothing connects, and no SDK loads, before the first request. */
export class Connection {
  readonly dataset: core.Dataset;
  private readonly settings: z.output<z.ZodObject<typeof shape>>;
  private readonly opened: { close?(): void }[] = [];
  private wanted: Promise<ManifestLocation> | undefined;

  constructor(location: Location, options: ConnectionOptions) {
    this.settings = core.parseOptions(shape, options);
    const { manifest, attempts, stallTimeout } = this.settings;
    const store = this.openStore(location);
    this.dataset = new core.Dataset({
      store,
      releasesBodies: store !== location,
      retry: { attempts, stallTimeoutMs: stallTimeout },
      wantedLocation: manifest === undefined ? undefined : () => this.wantedLocation(),
      openManifestStore: (where) => this.openManifestStore(where),
    });
  }

  openStore(location: Location): ObjectStore {
    if (typeof location === 'string' || location instanceof URL)
      return this.own(this.storeAt(parseStoreUrl(String(location))));
    if (typeof location?.get === 'function') return location;
    throw core.invalidInput('No dataset was given', 'Pass its URL, such as s3://bucket/path.');
  }

  close(): void {
    for (const store of this.opened.splice(0)) store.close?.();
  }

  private own<T extends { close?(): void }>(store: T): T {
    this.opened.push(store);
    return store;
  }

  private storeAt(address: StoreAddress): ObjectStore {
    const { clients, headers } = this.settings;
    if (address.scheme === 'file') return new core.DirectoryStore(address.path);
    if (address.scheme === 'http') return new core.HttpStore(address.url, headers);
    const { scheme, bucket, path } = address;
    return lazyStore(`${scheme}://${bucket}${path && `/${path}`}`, async () => {
      if (scheme === 's3') {
        const { S3Store, openS3Client } = await import('@snapset/aws');
        return new S3Store(openS3Client(clients.s3), bucket, path);
      }
      const { BlobStore, connectToAccount } = await import('@snapset/azure');
      return new BlobStore(clients.azure ? { client: clients.azure } : await connectToAccount(), bucket, path);
    });
  }

  private wantedLocation(): Promise<ManifestLocation> {
    const locate = async (): Promise<ManifestLocation> => {
      const table = this.settings.manifest;
      if (typeof table !== 'string') return { kind: 'custom' };
      // The key is the URL, and not a random id, so that racing first publishers write the same note.
      const key = this.dataset.url;
      return { kind: 'dynamodb', table, key, region: await (await this.openTable(table, key)).region() };
    };
    this.wanted ??= locate();
    return this.wanted;
  }

  private async openManifestStore(where: ManifestLocation): Promise<ManifestStore> {
    if (where.kind === 'dynamodb') return this.openTable(where.table, where.key, where.region);
    if (typeof this.settings.manifest === 'object') return this.settings.manifest;
    throw core.invalidInput(
      `${this.dataset.url} keeps its manifest in a custom store`,
      "Pass that store as the library's `manifest` option.",
    );
  }

  private async openTable(
    table: string,
    key: string,
    region?: string,
  ): Promise<import('@snapset/aws').DynamoManifestStore> {
    const { DynamoManifestStore, openDynamoClient } = await import('@snapset/aws');
    return this.own(new DynamoManifestStore(openDynamoClient(this.settings.clients.dynamodb, region), table, key));
  }
}

/** Separates the options that say how to connect from those of the call. */
export function connect<Options extends ConnectionOptions>(
  location: Location,
  options: Options,
): [Connection, Omit<Options, keyof ConnectionOptions>] {
  const { manifest, clients, headers, attempts, stallTimeout, ...rest } = options ?? {};
  return [
    new Connection(location, { manifest, clients, headers, attempts, stallTimeout }),
    rest as Omit<Options, keyof ConnectionOptions>,
  ];
}
