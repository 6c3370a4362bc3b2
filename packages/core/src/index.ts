// What the other packages use. Users get the shorter list in packages/snapset.
export { checkConsumerOptions, type InternalConsumerSettings, PollingConsumer } from './consume/consumer';
export type { FollowOptions } from './consume/options';
export { type PullOptions, type PullResult, pull } from './consume/pull';
export { type StatusServer, serveStatus, serveStatusOfDatasets } from './consume/status-server';
export type { Consumer, ConsumerEvent, ConsumerSettings, ConsumerStatus, Snapshot } from './consume/types';
export { allowForks } from './disk/durable';
export { bestEffort, realPathOf } from './disk/files';
export { type DoctorOptions, type DoctorResult, doctor } from './doctor/doctor';
export type { Finding } from './doctor/findings';
export { type AbortDraftResult, abortDraft } from './draft/abort';
export { type AddPartResult, addPart } from './draft/add';
export { type BeginDraftResult, beginDraft } from './draft/begin';
export { commitDraft } from './draft/commit';
export type { AbortDraftOptions, AddPartOptions, BeginDraftOptions, CommitDraftOptions } from './draft/options';
export {
  type ErrorCode,
  hasCode,
  invalidInput,
  messageOf,
  quote,
  SnapsetError,
  type SnapsetErrorOptions,
  systemCode,
  toSnapsetError,
  unreachable,
} from './errors';
export type { Compression } from './format/compressor';
export type { TreeDiff } from './format/diff';
export { sha256Hex } from './format/hash';
export { parseJson } from './format/json';
export { CONSUMERS_FOLDER, packName } from './format/keys';
export { MAX_PACK_BYTES } from './format/limits';
export type { Manifest } from './format/manifest';
export type { ManifestLocation } from './format/manifest-file';
export type { SourceStatus } from './format/report';
export type { DirectoryEntry, Entry, FileEntry, SymlinkEntry } from './format/tree';
export type { Layout } from './format/version-index';
export { type GcOptions, type GcResult, gc, type RetentionOptions } from './gc/collect';
export { type DeleteOptions, type DeleteResult, deleteDataset } from './gc/delete-dataset';
export { connectionError, foreignAnswerError, proxyLoginError, reasonOf, retryAfterOf } from './http/failures';
export { type Listener, listenOn, parseListen } from './http/listen';
export type { HttpResponse, Network } from './http/network';
export { readStart } from './http/response-body';
export { httpUrlOf } from './input/http-url';
export { normalizeIni } from './input/ini';
export { shapeOf } from './input/option-shapes';
export { type Duration, parseOptions, positiveDurationOption } from './input/options';
export type { ActivationOptions, ActOptions } from './input/release-options';
export type { KeyInput } from './input/signing-keys';
export {
  type CatOptions,
  cat,
  type DiffOptions,
  type DiffResult,
  diff,
  type Listing,
  ls,
  type VersionOptions,
} from './inspect/contents';
export { logOf } from './inspect/dataset-log';
export { explain } from './inspect/explain';
export { firstDatasetBelow } from './inspect/find-datasets';
export { type WaitOptions, type WaitResult, type WorkerStatus, wait } from './inspect/fleet';
export {
  byTrouble,
  type ChannelSummary,
  countByState,
  DatasetLister,
  type DatasetProblem,
  type DatasetSummary,
  type ListResult,
  list,
} from './inspect/list';
export { listMetrics } from './inspect/list-metrics';
export { type FollowLogOptions, followLog, type LogOptions, log } from './inspect/log';
export { logNumbers, readOlderLogEntries, recentLogEntries } from './inspect/log-pages';
export type { LogEntry } from './inspect/log-source';
export type { MirrorInfo } from './inspect/mirrors';
export {
  type InternalOpenedVersion,
  type OpenedVersion,
  type OpenVersionOptions,
  openVersion,
  type ReadOptions,
} from './inspect/open-version';
export type { RolloutFailure, RolloutInfo, WaveInfo } from './inspect/rollouts';
export {
  type ChannelInfo,
  type DatasetStatus,
  type DraftInfo,
  readDrafts,
  readFleet,
  readMirrors,
  status,
  statusOf,
  type VersionInfo,
} from './inspect/status';
export { type TagInfo, type TagsOptions, tags } from './inspect/tags';
export {
  type VerifyFolderOptions,
  type VerifyOptions,
  type VerifyResult,
  verify,
  verifyFolder,
} from './inspect/verify';
export { type ExportOptions, type ExportResult, exportVersion } from './install/export';
export { workerFolderAt } from './local/folder';
export { holdVersion } from './local/hold-version';
export type { Standing } from './manifest/channels';
export { Dataset, type OtherConnection, type ScratchManifest } from './manifest/dataset';
export type { JobInfo } from './manifest/job';
export type { RetentionReason } from './manifest/retention';
export { readRolloutReports } from './manifest/rollout-reports';
export { type MirrorOptions, mirror } from './mirror/mirror';
export type { MirrorResult } from './mirror/update';
export { type CopyOptions, copy } from './publish/copy';
export type { PublishOptions } from './publish/options';
export { publish } from './publish/publish';
export type { PublishResult } from './publish/result';
export type { ParentStore } from './publish/sources/bucket';
export { adoptStreams, type SourceItem } from './publish/sources/items';
export type { PublishSource } from './publish/sources/open';
export type { ValidationContext, Validator, VersionView } from './publish/validators';
export type { Download } from './publish/write-version';
export type { ReleaseResult } from './release/apply';
export { type ConfigureOptions, configure } from './release/configure';
export { type KeygenResult, keygen } from './release/keygen';
export {
  type ChannelOptions,
  type PromoteOptions,
  pin,
  promote,
  removeChannel,
  type UnpinOptions,
  unpin,
} from './release/release';
export { type RollbackOptions, rollback } from './release/rollback';
export { type TagOptions, type TagResult, tag, type UntagResult, untag } from './release/tag';
export type { Gate, GateContext } from './rollout/gate';
export type { RolloutOptions, RolloutProgress } from './rollout/options';
export { type RolloutResult, rollout } from './rollout/rollout';
export { copyBytes, isShared } from './runtime/bytes';
export { groupBy } from './runtime/collections';
export { abortable, batchesOf, forEachParallel, serialQueue } from './runtime/concurrency';
export { paceBy } from './runtime/pace';
export type { CallOptions, Progress } from './runtime/progress';
export { PROMETHEUS_TYPE } from './runtime/prometheus';
export { sleep, withDeadline } from './runtime/runtime';
export { nextTurn, systemRuntime } from './runtime/system';
export type { Observation, StoreAdvice } from './stores/advice';
export { type BuiltInStore, CAPABILITIES } from './stores/capabilities';
export { DirectoryStore } from './stores/directory';
export { bareEtag } from './stores/expectation';
export { HttpStore } from './stores/http';
export {
  cloudKeyProblem,
  extentOf,
  isTransientStatus,
  PAST_THE_END,
  rangeHeader,
  type SizedGetOptions,
  type StoreCopyOptions,
  stampFromMetadata,
  stampToMetadata,
} from './stores/http-fields';
export { Limits } from './stores/limits';
export { createMemoryStore } from './stores/memory';
export { throttledError } from './stores/throttling';
export type {
  ByteRange,
  GetOptions,
  ListedObject,
  ListOptions,
  ListPage,
  ManifestStore,
  ManifestText,
  ObjectStore,
  PutOptions,
  RequestOptions,
  Stamp,
  StoredObject,
  Upload,
  WriteOptions,
} from './stores/types';
export { type ConformanceCase, manifestStoreCases, objectStoreCases, uploadCases } from './testing/conformance';
export { manifestStoreOf } from './testing/manifest-store-of';
export { TransferContext, type TransferSettings } from './transfer/context';
export { ownFolder } from './transfer/own-folder';
export { gather } from './transfer/read/read-chunks';
export type { Transfer } from './transfer/write/prefix-writer';
