// Types are imported by name: through the namespace, all of core would reach the shipped declarations.
import type {
  AbortDraftOptions,
  AbortDraftResult,
  AddPartOptions,
  AddPartResult,
  BeginDraftOptions,
  BeginDraftResult,
  CatOptions,
  ChannelOptions,
  CommitDraftOptions,
  ConfigureOptions,
  Consumer,
  ConsumerSettings,
  DatasetStatus,
  DiffOptions,
  DiffResult,
  DoctorOptions,
  DoctorResult,
  FollowLogOptions,
  GcOptions,
  GcResult,
  JobInfo,
  Listing,
  ListResult,
  LogEntry,
  LogOptions,
  OpenedVersion,
  OpenVersionOptions,
  PromoteOptions,
  PublishOptions,
  PublishResult,
  PublishSource,
  PullOptions,
  PullResult,
  ReleaseResult,
  RollbackOptions,
  RolloutOptions,
  RolloutResult,
  Snapshot,
  UnpinOptions,
  VerifyFolderOptions,
  VerifyOptions,
  VerifyResult,
  VersionOptions,
  WaitOptions,
  WaitResult,
} from '@snapset/core';
import * as core from '@snapset/core';
import { connect, type Location } from './connect';
import type { ConnectionOptions } from './connection-options';
import { openConsumer } from './open-consumer';
import { using, usingSource } from './using';

/**
 * Publishes a version and moves a channel to it, uploading only what the previous version lacks.
 *
 * @param source A folder or a file, locally or at an `s3://`, `gs://` or `az://` URL; a store, or an iterable of `{ path, content }`.
 * @example
 * const { version } = await publish('./out', 's3://data/ranker', { message: 'nightly' });
 */
export function publish(
  source: PublishSource | URL,
  url: Location,
  options: PublishOptions & ConnectionOptions = {},
): Promise<PublishResult> {
  return usingSource(source, url, options, core.publish);
}

/**
 * Opens a draft: one version, which any number of machines fill with `addPart`, and one of them commits.
 *
 * @example
 * const { draft } = await beginDraft(url);
 * const { receipt } = await addPart('./out-7', url, { draft, part: '7' }); // in each task
 * await commitDraft(url, { draft, receipts, message: 'nightly' }); // with one receipt from each task
 */
export function beginDraft(
  url: Location,
  options: BeginDraftOptions & ConnectionOptions = {},
): Promise<BeginDraftResult> {
  return using(url, options, core.beginDraft);
}

/** Uploads one part of a draft, and returns a receipt for `commitDraft`. The first whole attempt at a name stays. */
export function addPart(
  source: PublishSource | URL,
  url: Location,
  options: AddPartOptions & ConnectionOptions,
): Promise<AddPartResult> {
  return usingSource(source, url, options, core.addPart);
}

/**
 * Publishes a draft's parts as one version, copying them inside the store. Given `receipts`, it takes exactly those
 * attempts or refuses. Repeating it changes nothing.
 */
export function commitDraft(url: Location, options: CommitDraftOptions & ConnectionOptions): Promise<PublishResult> {
  return using(url, options, core.commitDraft);
}

/** Ends a draft, and deletes its parts. */
export function abortDraft(url: Location, options: AbortDraftOptions & ConnectionOptions): Promise<AbortDraftResult> {
  return using(url, options, core.abortDraft);
}

/**
 * Brings `dir/current` to the channel's version, once.
 *
 * @example
 * const { path } = await pull('s3://data/ranker', '/var/cache/ranker');
 */
export function pull(url: Location, dir: string, options: PullOptions & ConnectionOptions = {}): Promise<PullResult> {
  return using(url, options, (dataset, own) => core.pull(dataset, dir, own));
}

export interface ConsumerOptions<T> extends ConsumerSettings<T>, ConnectionOptions {
  url: Location;
}

/**
 * A worker's view of a channel: it polls, downloads, verifies, loads and switches.
 *
 * Set a `probation`, so that a version which keeps killing the process, even in `load`, is given up for the one before.
 *
 * @example
 * const consumer = createConsumer({
 *   url: 's3://data/ranker',
 *   dir: '/var/cache/ranker',
 *   load: (snapshot) => Model.open(snapshot.path('model.bin')),
 *   unload: (model) => model.close(),
 *   probation: '5m',
 * });
 * await consumer.start();
 * const score = await consumer.use((model) => model.run(x));
 */
export function createConsumer<T = Snapshot>(options: ConsumerOptions<T>): Consumer<T> {
  return openConsumer(options);
}

/** Retires the versions past retention and the expired claims, and deletes their prefixes. Safe beside anything. */
export function gc(url: Location, options: GcOptions & ConnectionOptions = {}): Promise<GcResult> {
  return using(url, options, core.gc);
}

/** The channels, the retained versions and the workers that report. */
export function status(
  url: Location,
  options: { signal?: AbortSignal } & ConnectionOptions = {},
): Promise<DatasetStatus> {
  return using(url, options, core.status);
}

/**
 * The datasets at and below a URL, each with its owner, version and workers. One that cannot be read has an `error`.
 *
 * @example
 * const { datasets } = await listDatasets('s3://data');
 * const overdue = datasets.filter((dataset) => dataset.overdue);
 */
export function listDatasets(
  url: Location,
  options: { signal?: AbortSignal } & ConnectionOptions = {},
): Promise<ListResult> {
  return using(url, options, core.list);
}

/** Changes a dataset's owner, or how often it is due, without publishing. */
export function configure(url: Location, options: ConfigureOptions & ConnectionOptions): Promise<JobInfo> {
  return using(url, options, core.configure);
}

/**
 * The changes to channels, newest first: the last 50, unless the options ask for others. Given the path of a worker's
 * folder, it returns that folder's switches.
 *
 * @example
 * const [release] = await log(url, { channel: 'latest', at: '2030-01-31T09:00:00Z' });
 */
export function log(url: Location, options: LogOptions & ConnectionOptions = {}): Promise<LogEntry[]> {
  return using(url, options, core.log);
}

/**
 * Yields what `log` would return, oldest first, and then each new entry once, until the loop is left or the signal aborts.
 *
 * @example
 * for await (const entry of followLog(url, { limit: 0 })) await postToChat(entry);
 */
export async function* followLog(
  url: Location,
  options: FollowLogOptions & ConnectionOptions = {},
): AsyncGenerator<LogEntry> {
  const [connection, own] = connect(url, options);
  try {
    yield* core.followLog(connection.dataset, own);
  } catch (error) {
    throw await core.explain(connection.dataset, error);
  } finally {
    connection.close();
  }
}

/** The entries of a version. */
export function ls(url: Location, options: VersionOptions & ConnectionOptions = {}): Promise<Listing> {
  return using(url, options, core.ls);
}

/** Streams one file of a version, or a `range` of it, verified. It fetches nothing else, and needs no local folder. */
export async function* cat(
  url: Location,
  path: string,
  options: CatOptions & ConnectionOptions = {},
): AsyncGenerator<Buffer> {
  const [connection, own] = connect(url, options);
  try {
    yield* core.cat(connection.dataset, path, own);
  } catch (error) {
    throw await core.explain(connection.dataset, error);
  } finally {
    connection.close();
  }
}

/** `cat`, gathered into one buffer. */
export function readFile(url: Location, path: string, options: CatOptions & ConnectionOptions = {}): Promise<Buffer> {
  return core.gather(cat(url, path, options));
}

/**
 * Reads a version's index once, so that each read after that costs only its own chunks. An open version is not protected
 * from collection.
 *
 * @example
 * const version = await openVersion('s3://data/ranker', { channel: 'canary' });
 * const header = await version.read('model.safetensors', { offset: 0, length: 8 });
 * await version.close();
 */
export async function openVersion(
  url: Location,
  options: OpenVersionOptions & ConnectionOptions = {},
): Promise<OpenedVersion> {
  const [connection, own] = connect(url, options);
  try {
    return await core.openVersion(connection.dataset, own, () => connection.close());
  } catch (error) {
    throw await core.explain(connection.dataset, error).finally(() => connection.close());
  }
}

/** What was added, removed and changed between two versions. By default: what the last release changed. */
export function diff(url: Location, options: DiffOptions & ConnectionOptions = {}): Promise<DiffResult> {
  return using(url, options, core.diff);
}

/** Checks every object, stamp and hash of a version in the store. Damage shows in the result; it is not thrown. */
export function verify(url: Location, options: VerifyOptions & ConnectionOptions = {}): Promise<VerifyResult> {
  return using(url, options, core.verify);
}

/** Checks every file under a consumer folder's `current`, with no request. */
export function verifyFolder(dir: string, options: VerifyFolderOptions = {}): Promise<VerifyResult> {
  return core.verifyFolder(dir, options).catch((error) => Promise.reject(core.toSnapsetError(error)));
}

/** Tries access, conditional writes, copy and metadata, and gives the remedy for each that fails. */
export function doctor(url: Location, options: DoctorOptions & ConnectionOptions = {}): Promise<DoctorResult> {
  return using(url, options, core.doctor);
}

/**
 * Points a channel at a retained version. No data is copied.
 *
 * @example
 * await promote(url, 'canary', { to: 'latest', activateIn: '5m' });
 */
export function promote(
  url: Location,
  version: string,
  options: PromoteOptions & ConnectionOptions,
): Promise<ReleaseResult> {
  return using(url, options, (dataset, own) => core.promote(dataset, version, own));
}

/**
 * Takes a channel to a retained version in waves, each on the evidence of its workers' reports. If they fail, it rolls
 * everyone back and throws `rejected`. If it is killed, the rollout stands still, and the same call resumes it.
 *
 * @example
 * await rollout(url, 'next', { waves: [1, '10%', '100%'], bake: '2m' });
 */
export function rollout(
  url: Location,
  version: string,
  options: RolloutOptions & ConnectionOptions = {},
): Promise<RolloutResult> {
  return using(url, options, (dataset, own) => core.rollout(dataset, version, own));
}

/** Returns a channel to its previous version, or a named one, and ends any schedule or rollout. Works on a pin. */
export function rollback(url: Location, options: RollbackOptions & ConnectionOptions = {}): Promise<ReleaseResult> {
  return using(url, options, core.rollback);
}

/** Holds a channel still: publishes and promotions are recorded, and wait for `unpin`. */
export function pin(url: Location, options: ChannelOptions & ConnectionOptions = {}): Promise<ReleaseResult> {
  return using(url, options, core.pin);
}

/** Lifts a pin, and releases the newest version that was offered meanwhile. */
export function unpin(url: Location, options: UnpinOptions & ConnectionOptions = {}): Promise<ReleaseResult> {
  return using(url, options, core.unpin);
}

/** Removes a channel. Its workers keep the version that they have, and report that the channel is gone. */
export function removeChannel(
  url: Location,
  channel: string,
  options: Omit<ChannelOptions, 'channel' | 'sign'> & ConnectionOptions = {},
): Promise<ReleaseResult> {
  return using(url, options, (dataset, own) => core.removeChannel(dataset, channel, own));
}

/** Resolves once every live, reporting worker runs the channel's version. A `timeout` error names those that do not. */
export function wait(url: Location, options: WaitOptions & ConnectionOptions = {}): Promise<WaitResult> {
  return using(url, options, core.wait);
}
