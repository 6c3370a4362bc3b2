// Each consumer keeps a small record in its folder. The others learn from it what that process runs, and, once it is
// known to be gone, that it died there.
import fs from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { bestEffort, ensureFolder, lstatIfPresent, namesIn } from '../disk/files';
import { tempPathIn } from '../disk/replace-if';
import { type ReportContent, reportContentSchema } from '../format/report';
import type { Liveness } from '../runtime/presence';
import { type Runtime, repeat } from '../runtime/runtime';
import type { Folder } from './folder';
import { HEARTBEAT_MS, LONGEST_BLOCK_MS, SILENT_AFTER_MS } from './holds';
import { readOriginal, writeOriginal } from './original-file';
import { type RunningTrial, runningTrialSchema } from './trials';

const TOKEN_PATTERN = /^[0-9a-f]{16}$/;

const recordSchema = z.object({
  owner: z.string(),
  /** What it follows, as in its holds. */
  purpose: z.string(),
  reportName: z.string().optional(),
  /** The versions on probation that would be to blame if it died now. */
  running: z.array(runningTrialSchema),
  status: reportContentSchema.optional(),
  /** The application that it served has died, though the process itself may run on for others. */
  hasDied: z.boolean().optional(),
});

export type ProcessRecord = z.infer<typeof recordSchema>;

interface OtherProcess {
  token: string;
  record: ProcessRecord;
  state: 'live' | 'dead' | 'silent' | 'forgotten';
}

/** No method throws: on a full or read-only disk, a worker must still be able to serve the version that it has. */
export class Processes {
  private readonly root: string;
  private readonly token: string;
  private own: ProcessRecord;
  private written: string | undefined;
  private isClosed = false;
  /** What the sockets of other containers' processes said when they were last tried. */
  private answers = new Map<string, Liveness>();
  private stopHeartbeat: (() => void) | undefined;
  private closeSocket: (() => void) | undefined;

  constructor(
    private readonly folder: Folder,
    private readonly runtime: Runtime,
    identity: Pick<ProcessRecord, 'purpose' | 'reportName'>,
  ) {
    this.root = join(folder.work, 'processes');
    this.token = runtime.token();
    this.own = { owner: runtime.presence.self(), ...identity, running: [] };
  }

  /** Writing is synchronous, so that the record is there before a version can kill the process. */
  update(fields: { running: RunningTrial[] } | { status: ReportContent }): void {
    if (this.isClosed) return;
    this.own = { ...this.own, ...fields };
    this.stopHeartbeat ??= this.startHeartbeat();
    this.write();
  }

  /** The other live processes of the folder. */
  others(): ProcessRecord[] {
    return this.readOthers().flatMap(({ record, state }) => (state === 'live' ? [record] : []));
  }

  /** Whether only `trySockets` can tell if some process is still alive. */
  hasSocketsToTry(): boolean {
    return this.inOtherContainers().length > 0;
  }

  async trySockets(): Promise<void> {
    const answers = new Map<string, Liveness>();
    for (const { token, record } of this.inOtherContainers()) {
      const answer = await this.runtime.presence
        .livenessBySocket(record.owner, this.socketOf(token))
        .catch(() => undefined);
      answers.set(token, answer ?? 'unknown');
    }
    this.answers = answers;
  }

  /** Counts each death against the versions that the process was running, and removes its record. */
  countDeaths(): void {
    for (const { token, record, state } of this.readOthers()) {
      if (state !== 'dead' && state !== 'forgotten') continue;
      bestEffort(() => {
        if (state === 'dead') for (const running of record.running) this.folder.trials.countDeath(running);
        this.remove(token);
      });
    }
  }

  /** Closes, and leaves the record as a death would. */
  recordDeath(): void {
    if (!this.isClosed && this.stopHeartbeat) {
      this.own = { ...this.own, hasDied: true };
      this.write();
    }
    this.stopHeartbeat?.();
    this.stopHeartbeat = undefined;
    this.close();
  }

  close(): void {
    this.isClosed = true;
    this.stopHeartbeat?.();
    // The record goes first: with its socket closed, it would be that of a dead process.
    if (this.stopHeartbeat) bestEffort(() => this.remove(this.token));
    this.closeSocket?.();
    this.stopHeartbeat = undefined;
    this.closeSocket = undefined;
  }

  private startHeartbeat(): () => void {
    const stopRepeating = repeat(this.runtime, HEARTBEAT_MS, () => this.write());
    const cancelOnExit = this.runtime.presence.onCleanExit(() => this.close());
    return () => {
      void stopRepeating();
      cancelOnExit();
    };
  }

  private write(): void {
    const path = join(this.root, this.token);
    const text = JSON.stringify(this.own);
    const temp = tempPathIn(this.folder.work);
    bestEffort(() => {
      const isMissing = !lstatIfPresent(path);
      if (isMissing || text !== this.written) {
        ensureFolder(this.root);
        writeOriginal(temp, this.own);
        fs.renameSync(temp, path);
        this.written = text;
      }
      fs.utimesSync(path, this.runtime.now() / 1000, this.runtime.now() / 1000);
      // The socket is there only while a death would count, since some tools cannot copy a folder that has one.
      if (isMissing || this.own.running.length === 0) {
        this.closeSocket?.();
        this.closeSocket = undefined;
      }
      if (this.own.running.length > 0) this.closeSocket ??= this.runtime.presence.listen(this.socketOf(this.token));
    });
    if (text !== this.written) bestEffort(() => fs.rmSync(temp, { force: true }));
  }

  private readOthers(): OtherProcess[] {
    const tokens = (bestEffort(() => namesIn(this.root)) ?? []).filter((name) => TOKEN_PATTERN.test(name));
    return tokens.sort().flatMap((token): OtherProcess[] => {
      const found = token === this.token ? undefined : readOriginal(join(this.root, token), recordSchema);
      if (!found) return [];
      const { fields: record, isCopy, modifiedAt } = found;
      const byProcessId = record.hasDied ? 'dead' : this.runtime.presence.livenessOf(record.owner);
      const liveness = byProcessId === 'unknown' ? (this.answers.get(token) ?? 'unknown') : byProcessId;
      const silentMs = this.runtime.now() - modifiedAt;
      if (liveness === 'dead') return [{ token, record, state: isCopy ? 'forgotten' : 'dead' }];
      if (silentMs > LONGEST_BLOCK_MS) return [{ token, record, state: liveness === 'alive' ? 'silent' : 'forgotten' }];
      const isLive = !isCopy && (liveness === 'alive' || silentMs <= SILENT_AFTER_MS);
      return [{ token, record, state: isLive ? 'live' : 'silent' }];
    });
  }

  private inOtherContainers(): OtherProcess[] {
    const { presence } = this.runtime;
    return this.readOthers().filter(
      ({ record }) => record.running.length > 0 && presence.livenessOf(record.owner) === 'unknown',
    );
  }

  private socketOf(token: string): string {
    return join(this.root, `${token}.socket`);
  }

  private remove(token: string): void {
    for (const path of [join(this.root, token), this.socketOf(token)]) fs.rmSync(path, { force: true });
  }
}
