// All the work on bytes. A task takes plain data and buffers, and runs alike on a worker thread and on the calling one.

import { receiveBody, sendRequest } from '../../http/thread-tasks';
import { makeDelta } from './deltas';
import { compressBlocks, hashBytes, loadChunks } from './packing';
import { createBlanks } from './preallocation';
import { cutWindow, hashChunks, hashWindow, scanFiles } from './scanning';
import { shareFiles } from './sharing';
import { applyLocalDelta, hashRange, hashWritten, writePieces } from './writing';

const TASKS = {
  scanFiles,
  hashWindow,
  cutWindow,
  hashChunks,
  loadChunks,
  compressBlocks,
  hashBytes,
  makeDelta,
  applyLocalDelta,
  createBlanks,
  shareFiles,
  writePieces,
  hashRange,
  hashWritten,
  sendRequest,
  receiveBody,
};

export type TaskName = keyof typeof TASKS;
export type InputOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** What the tasks of one lane keep from one to the next. */
export interface Memory {
  close?(): void;
}

export async function runTask(name: TaskName, input: unknown, buffers: Buffer[], memory: Memory): Promise<unknown> {
  const task = TASKS[name] as (input: unknown, buffers: Buffer[], memory: Memory) => unknown;
  return task(input, buffers, memory);
}
