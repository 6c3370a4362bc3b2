import type { DynamoManifestStore } from '@snapset/aws';
import {
  Dataset,
  DirectoryStore,
  HttpStore,
  invalidInput,
  type ManifestLocation,
  type ManifestStore,
  type Network,
  type ObjectStore,
  openNetwork,
  type ScratchManifest,
  type StoreAdvice,
  UPLOAD_SLICE_BYTES,
} from '@snapset/core';
import { type ConnectionOptions, type ConnectionSettings, splitOptions } from './connection-options';
import { lazyStore } from './lazy-store';
import { loadAws } from './load-aws';
import { parseStoreUrl, type StoreAddress } from './url';

/** A dataset: `s3://bucket/path`, `az://container/path`, `https://host/path`, a local path, or a store of your own. */
export type Location = string | URL | ObjectStore;

/** The stores behind one call or one consumer. Nothing connects, and no SDK loads, before the first request. */
export class Connection {
  readonly dataset: Dataset;
  private opening: Promise<Network> | undefined;
  private network: Network | undefined;
  private readonly advice = new Map<string, StoreAdvice>();
  private wanted: Promise<ManifestLocation> | undefined;

  constructor(
    location: Location,
    private readonly settings: ConnectionSettings,
  ) {
    const { manifest, attempts, stallTimeout, threads, concurrency, maxRate, clients } = settings;
    const store = this.openStore(location);
    const isCloud = store !== location && !(store instanceof DirectoryStore);
    const usesOwnNetwork = isCloud && !(store.url.startsWith('az:') ? clients.azure : clients.s3);
    this.dataset = new Dataset({
      store,
      releasesBodies: store !== location,
      uploadProgress: () => this.network?.uploads.mark() ?? 'none',
      deliveredBytes: () => this.network?.uploads.deliveredBytes() ?? 0,
      pacedAboveBytes: usesOwnNetwork ? UPLOAD_SLICE_BYTES : undefined,
      threads,
      concurrency,
      maxRate,
      advice: () => this.advice.get(store.url),
      retry: { attempts, stallTimeoutMs: stallTimeout },
      wantedLocation: manifest === undefined ? undefined : () => this.wantedLocation(),
      openManifestStore: (where) => this.openManifestStore(where),
      openScratchManifest: (where, folder) => this.openScratchManifest(where, folder),
    });
  }

  openStore(location: Location): ObjectStore {
    if (typeof location === 'string' || location instanceof URL) return this.storeAt(parseStoreUrl(String(location)));
    if (typeof location?.get === 'function') return location;
    throw invalidInput('No dataset was given', 'Pass its URL, such as s3://bucket/path.');
  }

  storeAt(address: StoreAddress): ObjectStore {
    const { settings } = this;
    if (address.scheme === 'file') return new DirectoryStore(address.path);
    if (address.scheme === 'http') return new HttpStore(address.url, () => this.openNetwork(), settings.headers);
    const { scheme, bucket, path } = address;
    return lazyStore(`${scheme}://${bucket}${path && `/${path}`}`, async () => {
      const network = await this.openNetwork();
      if (scheme === 'az') {
        const { BlobStore, openAccount } = await import('@snapset/azure');
        return new BlobStore(openAccount(network, settings, settings.clients.azure), bucket, path);
      }
      const { S3Bucket, S3Store, openS3Client } = await loadAws();
      const opened = new S3Bucket(openS3Client(network, settings, settings.clients.s3), bucket, path, settings);
      this.advice.set(opened.url, opened);
      return new S3Store(opened);
    });
  }

  close(): void {
    this.network?.close();
  }

  private async openNetwork(): Promise<Network> {
    this.opening ??= openNetwork({ ...this.settings, pace: (bytes) => this.dataset.objects.traffic.pace(bytes) });
    this.network = await this.opening;
    return this.network;
  }

  private wantedLocation(): Promise<ManifestLocation> {
    const locate = async (): Promise<ManifestLocation> => {
      const table = this.settings.manifest;
      if (typeof table !== 'string') return { kind: 'custom' };
      // The key is the URL, and not a random id, so that racing first publishers write the same note.
      const key = this.dataset.url;
      return { kind: 'dynamodb', table, key, region: await (await this.openTable(table, key)).region() };
    };
    this.wanted ??= locate().catch((error) => {
      this.wanted = undefined;
      throw error;
    });
    return this.wanted;
  }

  private async openManifestStore(where: ManifestLocation): Promise<ManifestStore> {
    if (where.kind === 'dynamodb') return this.openTable(where.table, where.key, where.region);
    if (typeof this.settings.manifest === 'object') return this.settings.manifest;
    throw invalidInput(
      `${this.dataset.url} keeps its manifest in a custom store`,
      "Pass that store as the library's `manifest` option.",
    );
  }

  private async openScratchManifest(where: ManifestLocation, folder: string): Promise<ScratchManifest | undefined> {
    if (where.kind !== 'dynamodb') return undefined;
    const store = await this.openTable(where.table, `${where.key}/${folder}`, where.region);
    return { store, remove: () => store.remove() };
  }

  /** `tableRegion` is what the dataset's note says. */
  private async openTable(table: string, key: string, tableRegion?: string): Promise<DynamoManifestStore> {
    const { DynamoManifestStore, openDynamoClient } = await loadAws();
    const { manifestProfile, manifestRegion, manifestEndpointUrl, profile, region, clients } = this.settings;
    const destination = {
      profile: manifestProfile ?? profile,
      region: tableRegion ?? manifestRegion ?? (manifestProfile === undefined ? region : undefined),
      endpointUrl: manifestEndpointUrl,
      hasOwnProfile: manifestProfile !== undefined,
    };
    return new DynamoManifestStore(
      openDynamoClient(await this.openNetwork(), destination, clients.dynamodb),
      table,
      key,
    );
  }
}

export function connect<Options extends ConnectionOptions>(
  location: Location,
  options: Options,
): [Connection, Omit<Options, keyof ConnectionOptions>] {
  const [settings, rest] = splitOptions(options);
  return [new Connection(location, settings), rest];
}
