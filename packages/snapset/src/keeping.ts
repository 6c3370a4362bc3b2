// Keeping versions, and moving them. Types are imported by name, as in commands.ts.
import type {
  CopyOptions,
  DeleteOptions,
  DeleteResult,
  ExportOptions,
  ExportResult,
  MirrorOptions,
  MirrorResult,
  PublishResult,
  TagInfo,
  TagOptions,
  TagResult,
  TagsOptions,
  UntagResult,
} from '@snapset/core';
import * as core from '@snapset/core';
import type { Location } from './connect';
import type { ConnectionOptions } from './connection-options';
import { using } from './using';

/**
 * Gives a version a name that never moves, and a copy inside the store that no collector touches. The name is accepted
 * wherever a version is. If another version has it, this throws `conflict`.
 *
 * @example
 * await tag('s3://data/ranker', 'latest', 'audit-2030');
 */
export function tag(
  url: Location,
  version: string,
  name: string,
  options: TagOptions & ConnectionOptions = {},
): Promise<TagResult> {
  return using(url, options, (dataset, own) => core.tag(dataset, version, name, own));
}

/** The tags, newest first. */
export function tags(url: Location, options: TagsOptions & ConnectionOptions = {}): Promise<TagInfo[]> {
  return using(url, options, core.tags);
}

/** Removes a tag, and deletes its copy. */
export function untag(
  url: Location,
  name: string,
  options: { signal?: AbortSignal } & ConnectionOptions = {},
): Promise<UntagResult> {
  return using(url, options, (dataset, own) => core.untag(dataset, name, own));
}

/**
 * Publishes a version of one dataset to another. It keeps the id, the message, the labels and the version's signature.
 *
 * @example
 * await copy('s3://staging/ranker', 's3://production/ranker', { trust: 'build.pub', sign: 'release.key' });
 */
export function copy(
  from: Location,
  to: Location,
  options: CopyOptions & ConnectionOptions = {},
): Promise<PublishResult> {
  return using(to, options, (dataset, own) => core.copy(dataset, from, own));
}

/** Writes a version to `dir` as plain, writable files. It never overwrites anything. */
export function exportVersion(
  url: Location,
  dir: string,
  options: ExportOptions & ConnectionOptions = {},
): Promise<ExportResult> {
  return using(url, options, (dataset, own) => core.exportVersion(dataset, dir, own));
}

/**
 * Brings a read-only copy of a whole dataset up to date, with its tags and its history. The copy is whole at every
 * moment. With `follow`, this goes on until the signal aborts, and then throws `aborted`.
 *
 * @example
 * await mirror('s3://data/ranker', 'az://data/ranker');
 */
export function mirror(
  from: Location,
  to: Location,
  options: MirrorOptions & ConnectionOptions = {},
): Promise<MirrorResult> {
  return using(to, options, (dataset, own) => core.mirror(dataset, from, own));
}

/**
 * Deletes a dataset for good, and nothing else under its URL. It refuses while workers report or tags exist.
 *
 * @example
 * await deleteDataset('s3://data/ranker', { confirm: 'ranker' });
 */
export function deleteDataset(url: Location, options: DeleteOptions & ConnectionOptions = {}): Promise<DeleteResult> {
  return using(url, options, core.deleteDataset);
}
