// The workers of `watch --config`, one for each dataset. None of them ever waits for another.
import { hash } from 'node:crypto';
import fs from 'node:fs';
import { bestEffort, Limits, type SnapsetError, systemRuntime, toSnapsetError } from '@snapset/core';
import type { ConsumerStatus } from '@snapset/snapset';
import { splitOptions } from '../../../snapset/src/connection-options';
import type { Session } from '../session';
import { errorFields } from '../text';
import { channelOf, type DatasetConfig, type HostConfig } from './config';
import { type Reload, showEvent } from './events';
import { createWorker, type Worker } from './worker';

const RETRY_MS = 10_000;

type Serving = Pick<ConsumerStatus, 'state' | 'version' | 'sequence'>;

export class Host {
  readonly datasets = new Map<string, HostedDataset>();
  /** By folder: the stop of the worker that had it before. */
  private readonly stopping = new Map<string, Promise<unknown>>();
  private limits: { settings: string; shared: Limits } | undefined;

  constructor(private readonly session: Session) {}

  /** Starts, replaces and stops workers, until they are those of the config. The others only poll. */
  apply(config: HostConfig): Reload {
    const limits = this.limitsOf(config);
    const names = new Set(config.datasets.map(({ name }) => name));
    const removed = [...this.datasets.keys()].filter((name) => !names.has(name));
    const added = config.datasets.filter(({ name }) => !this.datasets.has(name));
    const changed = config.datasets.filter((each) => this.datasets.get(each.name)?.differsFrom(each));
    const serving = new Map(changed.map((each) => [each.name, this.datasets.get(each.name)?.servingFor(each)]));
    for (const name of [...removed, ...changed.map(({ name }) => name)]) this.remove(name);
    for (const dataset of this.datasets.values()) void dataset.refresh();
    for (const each of [...added, ...changed]) {
      const dataset = new HostedDataset(this.session, each, limits, serving.get(each.name));
      this.datasets.set(each.name, dataset);
      void Promise.resolve(this.stopping.get(each.dir)).then(() => dataset.start());
    }
    return { type: 'reload', added: added.map(({ name }) => name), changed: changed.map(({ name }) => name), removed };
  }

  async stop(): Promise<void> {
    for (const name of [...this.datasets.keys()]) this.remove(name);
    await Promise.all(this.stopping.values());
  }

  private remove(name: string): void {
    const dataset = this.datasets.get(name) as HostedDataset;
    const { dir } = dataset.config;
    this.datasets.delete(name);
    const stopped = Promise.all([this.stopping.get(dir), dataset.stop()]).then(() => {
      if (this.stopping.get(dir) === stopped) this.stopping.delete(dir);
    });
    this.stopping.set(dir, stopped);
  }

  /** The limits are among each dataset's flags, so new ones replace every worker. */
  private limitsOf({ limits }: HostConfig): Limits {
    const settings = JSON.stringify(limits);
    if (this.limits?.settings !== settings)
      this.limits = { settings, shared: new Limits(systemRuntime, splitOptions(limits)[0]) };
    return this.limits.shared;
  }
}

/** One dataset. If its folder cannot be used, it says so and keeps trying, as it would with a store that is down. */
class HostedDataset {
  private readonly fingerprint: string;
  private readonly fingerprintOfContent: string;
  private worker: Worker | undefined;
  private failure: { error: SnapsetError; at: string } | undefined;
  private failures = 0;
  private retry: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(
    private readonly session: Session,
    readonly config: DatasetConfig,
    private readonly limits: Limits,
    /** What the folder has from the worker that this one replaces. */
    private readonly inherited: Serving | undefined,
  ) {
    this.fingerprint = fingerprintOf(config);
    this.fingerprintOfContent = fingerprintOf(contentSettingsOf(config));
  }

  differsFrom(config: DatasetConfig): boolean {
    return fingerprintOf(config) !== this.fingerprint;
  }

  /** What it serves, if that would also be right under the new config. */
  servingFor(config: DatasetConfig): Serving | undefined {
    const { state, version, sequence } = this.status();
    const isSame = fingerprintOf(contentSettingsOf(config)) === this.fingerprintOfContent;
    return isSame && state === 'ready' ? { state, version, sequence } : undefined;
  }

  start(): void {
    clearTimeout(this.retry);
    if (this.isStopped) return;
    try {
      this.worker = createWorker(this.session, { ...this.config, limits: this.limits });
      this.worker.start();
    } catch (thrown) {
      const error = toSnapsetError(thrown);
      if (error.message !== this.failure?.error.message)
        showEvent(this.session, { type: 'error', error }, { dataset: this.config.name });
      this.failure = { error, at: new Date().toISOString() };
      this.failures++;
      this.retry = setTimeout(() => this.start(), RETRY_MS);
    }
  }

  async refresh(): Promise<ConsumerStatus> {
    if (!this.worker && this.failure) this.start();
    return this.worker?.consumer.refresh() ?? this.status();
  }

  /** `current` is there all through a restart, so a reload must not make the host look unready. */
  status(): ConsumerStatus {
    const own = this.ownStatus();
    return own.switchedAt === undefined && !this.failure ? { ...own, ...this.inherited } : own;
  }

  private ownStatus(): ConsumerStatus {
    const { worker, failure, config } = this;
    if (worker) return worker.consumer.status();
    return {
      state: 'starting',
      healthy: failure === undefined,
      channel: channelOf(config),
      lastError: failure && { ...errorFields(failure.error), at: failure.at },
      counts: { polls: 0, errors: this.failures, switches: 0, fetchedBytes: 0 },
    };
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.retry);
    await this.worker?.stop();
  }
}

/** It covers what the files of keys and authorities hold, so that a reload takes up a new key under an old name. */
function fingerprintOf({ url, dir, flags }: DatasetConfig): string {
  const files = [flags.trust, flags.caBundle].flat().filter((path) => typeof path === 'string');
  const hashes = files.map((path) => bestEffort(() => hash('sha256', fs.readFileSync(path))));
  const entries = Object.entries(flags).filter(([, value]) => value !== undefined);
  return JSON.stringify([url, dir, entries.sort(([a], [b]) => a.localeCompare(b)), hashes]);
}

/** The settings that decide which files a folder may hold. */
function contentSettingsOf({ flags: { channel, version, include, trust }, ...place }: DatasetConfig): DatasetConfig {
  return { ...place, flags: { channel, version, include, trust } };
}
