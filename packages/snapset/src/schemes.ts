// The store behind each kind of URL.
import {
  type BuiltInStore,
  type CAPABILITIES,
  DirectoryStore,
  HttpStore,
  type ObjectStore,
  type StoreAdvice,
  type TransferContext,
} from '@snapset/core';
import type { ConnectionSettings } from './connection-options';
import { type CloudStore, lazyStore } from './lazy-store';
import { loadAws } from './load-aws';
import type { BucketAddress, StoreAddress } from './url';

interface StoreParts {
  settings: ConnectionSettings;
  transfer: TransferContext;
  /** A store that can advise `doctor` adds itself here, by its URL. */
  advice: Map<string, StoreAdvice>;
}

interface BucketScheme {
  /** The option with which a user passes an SDK client of their own, which has its own connections. */
  client?: keyof ConnectionSettings['clients'];
  /** What the store declares beyond what every bucket does. */
  capabilities?: BuiltInStore[typeof CAPABILITIES];
  /** Loads the SDK. */
  open(address: BucketAddress, parts: StoreParts): Promise<CloudStore>;
}

const BUCKET_SCHEMES: Record<BucketAddress['scheme'], BucketScheme> = {
  s3: {
    client: 's3',
    async open({ bucket, path }, { settings, transfer, advice }) {
      const network = await transfer.network();
      const { S3Bucket, S3Store, openS3Client } = await loadAws();
      const opened = new S3Bucket(openS3Client(network, settings, settings.clients.s3), bucket, path, settings);
      advice.set(opened.url, opened);
      return new S3Store(opened);
    },
  },
  gs: {
    // Each upload holds a second copy of its body, joined to its metadata, so half as many fit in memory.
    capabilities: { writeIntervalMs: 1000, maxUploads: 34 },
    async open({ bucket, path }, { settings, transfer, advice }) {
      const network = await transfer.network();
      const { Bucket, BucketAdvice, GcsStore } = await import('@snapset/gcs');
      const opened = new Bucket(network, bucket, path, settings);
      advice.set(opened.url, new BucketAdvice(opened));
      return new GcsStore(opened);
    },
  },
  az: {
    client: 'azure',
    async open({ bucket, path }, { settings, transfer }) {
      const network = await transfer.network();
      const { BlobStore, openAccount } = await import('@snapset/azure');
      return new BlobStore(openAccount(network, settings, settings.clients.azure), bucket, path);
    },
  },
};

export function openStoreAt(address: StoreAddress, parts: StoreParts): ObjectStore {
  const { settings, transfer } = parts;
  if (address.scheme === 'file') return new DirectoryStore(address.path);
  if (address.scheme === 'http') return new HttpStore(address.url, () => transfer.network(), settings.headers);
  const { scheme, bucket, path } = address;
  const { client, open, capabilities: own } = BUCKET_SCHEMES[scheme];
  const capabilities = { releasesBodies: true, usesNetwork: !(client && settings.clients[client]), ...own };
  return lazyStore(`${scheme}://${bucket}${path && `/${path}`}`, capabilities, () => open(address, parts));
}
