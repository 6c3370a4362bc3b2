/** The hashes embedded in an object's metadata. A CDN or a mirror may drop them. */
export interface Stamp {
  /** The id of the version that the object belongs to. */
  version?: string;
  /** The SHA-256 of the whole object, in hex. */
  sha256?: string;
}

export interface RequestOptions {
  /** Aborts the request, and frees its connection even if the body is unread. */
  signal?: AbortSignal;
}

/** From `start` up to, and not including, `end`. */
export interface ByteRange {
  start: number;
  end: number;
}

export interface GetOptions extends RequestOptions {
  range?: ByteRange;
  ifNoneMatch?: string;
}

export interface StoredObject {
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Where in the object the body starts: 0 from a server that ignored the range. */
  offset: number;
  /** The size of the whole object, if known. */
  size?: number;
  etag?: string;
  stamp?: Stamp;
}

export interface WriteOptions extends RequestOptions {
  stamp?: Stamp;
  contentType?: string;
  cacheControl?: string;
}

export interface PutOptions extends WriteOptions {
  /** Write only if the key does not exist, or only if it has this ETag. */
  condition?: 'absent' | { etag: string };
}

export interface ListOptions extends RequestOptions {
  /** List one level only: whatever is deeper appears once, as its folder. */
  shallow?: boolean;
  cursor?: string;
}

export interface ListedObject {
  /** A folder's key ends in a slash. */
  key: string;
  size: number;
  /** Milliseconds since the epoch. */
  modifiedAt?: number;
  etag?: string;
}

export interface ListPage {
  objects: ListedObject[];
  /** Present while there is more. */
  cursor?: string;
}

/** One object written in parts. Nothing is visible under its key until `complete`. */
export interface Upload {
  /** Parts are numbered from 1, may arrive in any order, and may be sent again. `sha256` is the body's, in hex. */
  putPart(
    part: { number: number; offset: number; body: Uint8Array; sha256?: string },
    options: RequestOptions,
  ): Promise<void>;
  complete(options: RequestOptions): Promise<void>;
  abort(options: RequestOptions): Promise<void>;
}

/**
 * Where a dataset's objects live. Keys are relative to the dataset. A method makes one attempt and throws a
 * `SnapsetError`; snapset owns retries and time-outs. Check an implementation with `snapset/testing`.
 */
export interface ObjectStore {
  /** Names the dataset in messages. No trailing slash, and no secrets. */
  readonly url: string;
  get(key: string, options: GetOptions): Promise<StoredObject | 'missing' | 'unchanged'>;
  /** Atomic: a reader sees all of the body or none. */
  put(key: string, body: Uint8Array, options: PutOptions): Promise<{ etag: string } | 'conflict'>;
  /** Copies inside the store, replacing the stamp. */
  copy(from: string, to: string, options: WriteOptions & { size: number }): Promise<'copied' | 'missing'>;
  /** `folder` is empty or ends in a slash. Any order will do. */
  list(folder: string, options: ListOptions): Promise<ListPage>;
  /** A missing key is no error. A folder's key removes the folder if the store has such a thing and it is empty. */
  delete(keys: string[], options: RequestOptions): Promise<void>;
  /** Needed for files over 8 MiB in the files layout. */
  startUpload?(key: string, options: WriteOptions): Promise<Upload>;
  /** Why the store cannot hold this key, if it cannot. */
  keyProblem?(key: string): string | undefined;
  /** Calls back when a key may have changed. Returns a function that stops it, or nothing if it cannot watch yet. */
  watch?(key: string, onChange: () => void): (() => void) | undefined;
  /** Releases connections. snapset calls it only on stores that it opened itself. */
  close?(): void;
}

export interface ManifestText {
  text: string;
  /** Opaque. It changes whenever the text does. */
  token: string;
}

/** Where a dataset's manifest lives, if not beside its objects. A method makes one attempt. */
export interface ManifestStore {
  /** Must be strongly consistent. `unchanged` if the manifest still has the token `known`. */
  read(known: string | undefined, options: RequestOptions): Promise<ManifestText | 'missing' | 'unchanged'>;
  /** Writes `text` only if the manifest has the token `expected`; if that is undefined, only if there is none. */
  swap(expected: string | undefined, text: string, options: RequestOptions): Promise<{ token: string } | 'conflict'>;
  /** Deletes the manifest, for `deleteDataset`. A missing one is no error. */
  remove?(options: RequestOptions): Promise<void>;
  close?(): void;
}
