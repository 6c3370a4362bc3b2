import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import { basename, dirname } from 'node:path';
import { systemCode } from '../errors';

export type Liveness = 'alive' | 'dead' | 'unknown';

/** Tells whether the process that left a mark on disk is still running. */
export interface Presence {
  self(): string;
  /** `unknown` for a process of another machine or container, whose ids mean nothing here. */
  livenessOf(owner: string): Liveness;
  /** Leaves a socket at `path` that answers for as long as this process lives. Returns a function that closes it. */
  listen(path: string): () => void;
  /** Tries that socket. This works across containers, but not across machines. */
  livenessBySocket(owner: string, path: string): Promise<Liveness>;
  /** Calls back if this process exits with code 0. Returns a function that cancels that. */
  onCleanExit(callback: () => void): () => void;
}

function readProc(read: () => string): string {
  try {
    return read().trim();
  } catch {
    return ''; // No /proc on this system, or the process has gone.
  }
}

let cachedSpace: string | undefined;

/** Differs between machines, and between starts of one. Empty where there is no /proc. */
export function bootId(): string {
  return readProc(() => fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
}

/** Names the space in which process ids are unique. */
function pidSpace(): string {
  cachedSpace ??= [os.hostname(), bootId(), readProc(() => fs.readlinkSync('/proc/self/ns/pid'))].join('/');
  return cachedSpace;
}

function procStatus(pid: number): { zombie: boolean; startedAt: string } {
  const stat = readProc(() => fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { zombie: fields[0] === 'Z', startedAt: fields[19] ?? '' };
}

/** Where a process ran, as seen from this one. The host's name counts only where there is no /proc to say more. */
function placeOf(owner: string): 'here' | 'other container' | 'other machine' {
  const [space = ''] = owner.split('\n');
  if (space === pidSpace()) return 'here';
  const [, boot, namespace] = space.split('/');
  const [, ownBoot, ownNamespace] = pidSpace().split('/');
  if (!boot || boot !== ownBoot) return 'other machine';
  return namespace && namespace === ownNamespace ? 'here' : 'other container';
}

function livenessOf(owner: string): Liveness {
  const [, pidText, startedAt] = owner.split('\n');
  const pid = Number(pidText);
  if (placeOf(owner) !== 'here' || !Number.isInteger(pid) || pid <= 0) return 'unknown';
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (systemCode(error) === 'ESRCH') return 'dead';
  }
  // Ids are reused, so the start time has to match too.
  const status = procStatus(pid);
  if (status.startedAt === '') return 'unknown';
  return !status.zombie && status.startedAt === startedAt ? 'alive' : 'dead';
}

/** A socket's path may have only 107 bytes, so it is reached through a descriptor of its folder. */
function shortPathTo(path: string): { path: string; close(): void } {
  const folder = fs.openSync(dirname(path), 'r');
  return { path: `/proc/self/fd/${folder}/${basename(path)}`, close: () => fs.closeSync(folder) };
}

/** Some file systems have no sockets. Other containers then cannot know of this process's death. */
function listen(path: string): () => void {
  const short = shortPathTo(path);
  const server = net.createServer((socket) => socket.destroy()).on('error', () => {});
  try {
    server.listen({ path: short.path, exclusive: true, writableAll: true }).unref();
  } catch {
    // The socket's mode could not be set.
  }
  return () => {
    server.close();
    short.close();
  };
}

async function livenessBySocket(owner: string, path: string): Promise<Liveness> {
  if (placeOf(owner) !== 'other container' || !fs.existsSync(path)) return 'unknown';
  const short = shortPathTo(path);
  const socket = net.connect(short.path);
  try {
    return await new Promise<Liveness>((resolve) => {
      socket.on('connect', () => resolve('alive'));
      // A process that is too busy to accept lets its queue fill up.
      const meanings: Record<string, Liveness> = { ECONNREFUSED: 'dead', EAGAIN: 'alive' };
      socket.on('error', (error) => resolve(meanings[systemCode(error) ?? ''] ?? 'unknown'));
    });
  } finally {
    socket.destroy();
    short.close();
  }
}

const cleanExitCallbacks = new Set<() => void>();

function onExit(code: number): void {
  if (code === 0) for (const callback of [...cleanExitCallbacks]) callback();
}

function onCleanExit(callback: () => void): () => void {
  if (cleanExitCallbacks.size === 0) process.on('exit', onExit);
  cleanExitCallbacks.add(callback);
  return () => {
    cleanExitCallbacks.delete(callback);
    if (cleanExitCallbacks.size === 0) process.off('exit', onExit);
  };
}

export const processPresence: Presence = {
  self: () => [pidSpace(), process.pid, procStatus(process.pid).startedAt].join('\n'),
  livenessOf,
  listen,
  livenessBySocket,
  onCleanExit,
};
