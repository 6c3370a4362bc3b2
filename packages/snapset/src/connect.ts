import type { DynamoManifestStore, openDynamoClient } from '@snapset/aws';
import {
  Dataset,
  invalidInput,
  type ManifestLocation,
  type ManifestStore,
  type ObjectStore,
  type ScratchManifest,
  type StoreAdvice,
  TransferContext,
  type TransferSettings,
} from '@snapset/core';
import { type ConnectionOptions, type ConnectionSettings, settingsForOther, splitOptions } from './connection-options';
import { loadAws } from './load-aws';
import { openStoreAt } from './schemes';
import { parseStoreUrl, type StoreAddress } from './url';

/** A dataset: `s3://bucket/path`, `gs://bucket/path`, `az://container/path`, `https://host/path`, a local path, or a store of your own. */
export type Location = string | URL | ObjectStore;

/** How the transfers get along with others in the process. */
type Sharing = Pick<TransferSettings, 'lowPriority' | 'limits'>;

/** The stores behind one call or one consumer. Nothing connects, and no SDK loads, before the first request. */
export class Connection {
  readonly dataset: Dataset;
  private readonly transfer: TransferContext;
  private readonly advice = new Map<string, StoreAdvice>();
  /** By region. The datasets of a listing share them, so that credentials are looked up once. */
  private readonly dynamoClients = new Map<string | undefined, ReturnType<typeof openDynamoClient>>();
  private wanted: Promise<ManifestLocation> | undefined;

  constructor(
    location: Location,
    private readonly settings: ConnectionSettings,
    sharing: Sharing | TransferContext = {},
  ) {
    const { manifest, attempts, stallTimeout } = settings;
    this.transfer = sharing instanceof TransferContext ? sharing : new TransferContext({ ...settings, ...sharing });
    const store = this.openStore(location);
    const isHttp =
      (typeof location === 'string' || location instanceof URL) && parseStoreUrl(String(location)).scheme === 'http';
    this.dataset = new Dataset({
      store,
      transfer: this.transfer,
      advice: () => this.advice.get(store.url),
      retry: { attempts, stallTimeoutMs: stallTimeout },
      wantedLocation: manifest === undefined ? undefined : () => this.wantedLocation(),
      openManifestStore: (where) => this.openManifestStore(where),
      openOther: (other, differences) =>
        new Connection(
          other,
          settingsForOther(isHttp ? { ...settings, headers: undefined } : settings, differences),
          this.transfer,
        ).dataset,
      openScratchManifest: (where, folder) => this.openScratchManifest(where, folder),
    });
  }

  openStore(location: Location): ObjectStore {
    if (typeof location === 'string' || location instanceof URL) return this.storeAt(parseStoreUrl(String(location)));
    if (typeof location?.get === 'function') return location;
    throw invalidInput('No dataset was given', 'Pass its URL, such as s3://bucket/path.');
  }

  storeAt(address: StoreAddress): ObjectStore {
    const { settings, transfer, advice } = this;
    return openStoreAt(address, { settings, transfer, advice });
  }

  close(): void {
    this.transfer.close();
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
    const aws = await loadAws();
    const network = await this.transfer.network();
    const { manifestProfile, manifestRegion, manifestEndpointUrl, profile, region, clients } = this.settings;
    const destination = {
      profile: manifestProfile ?? profile,
      region: tableRegion ?? manifestRegion ?? (manifestProfile === undefined ? region : undefined),
      endpointUrl: manifestEndpointUrl,
      hasOwnProfile: manifestProfile !== undefined,
    };
    const client =
      this.dynamoClients.get(destination.region) ?? aws.openDynamoClient(network, destination, clients.dynamodb);
    this.dynamoClients.set(destination.region, client);
    return new aws.DynamoManifestStore(client, table, key);
  }
}

export function connect<Options extends ConnectionOptions>(
  location: Location,
  options: Options,
  sharing?: Sharing,
): [Connection, Omit<Options, keyof ConnectionOptions>] {
  const [settings, rest] = splitOptions(options);
  return [new Connection(location, settings, sharing), rest];
}
