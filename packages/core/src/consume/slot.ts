import { join, relative } from 'node:path';
import { invalidInput, quote } from '../errors';
import { publicEntry } from '../format/tree';
import type { LocalVersion } from '../install/local-version';
import type { Target } from '../local/record';
import type { Snapshot } from './types';

export function snapshotOf({ root, contents: { target, entries } }: LocalVersion): Snapshot {
  return {
    version: target.version.id,
    dir: root,
    message: target.version.message,
    labels: { ...target.version.labels },
    entries: () => entries.map(publicEntry),
    path(...parts) {
      const path = join(root, ...parts);
      if (relative(root, path).split('/')[0] !== '..') return path;
      throw invalidInput(`${quote(parts.join('/'))} is outside the version`, 'Give a path relative to its root.');
    },
  };
}

/** A loaded version. It is disposed of once it has been retired and its last user has left. */
export class Slot<T> {
  /** The newest release that names it; `local` catches up when it is next mended. */
  target: Target;
  private users = 0;
  private onIdle: (() => void) | undefined;

  constructor(
    public local: LocalVersion,
    readonly snapshot: Snapshot,
    readonly value: T,
  ) {
    this.target = local.contents.target;
  }

  async use<R>(work: (value: T, snapshot: Snapshot) => R | Promise<R>): Promise<R> {
    this.users++;
    try {
      return await work(this.value, this.snapshot);
    } finally {
      if (--this.users === 0) this.onIdle?.();
    }
  }

  /** Nobody may start to use it after this call. */
  async idle(): Promise<void> {
    if (this.users === 0) return;
    await new Promise<void>((resolve) => {
      this.onIdle = resolve;
    });
  }
}
