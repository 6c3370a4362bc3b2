// All the work on bytes. Each task runs alike on a worker thread and on the calling one.
import { applyChain, applyLocalDelta, rebuildChunks } from './applying';
import { makeChunkDeltas, makeDelta } from './deltas';
import { compressBlocks, hashBytes, loadChunks } from './packing';
import { preallocate } from './preallocation';
import { checksumWindow, cutWindow, hashChunks, hashWindow, scanFiles } from './scanning';
import { shareFiles } from './sharing';
import { hashRange, hashWritten, writePieces } from './writing';

export const TASKS = {
  scanFiles,
  hashWindow,
  checksumWindow,
  cutWindow,
  hashChunks,
  loadChunks,
  compressBlocks,
  hashBytes,
  makeDelta,
  makeChunkDeltas,
  applyLocalDelta,
  applyChain,
  rebuildChunks,
  preallocate,
  shareFiles,
  writePieces,
  hashRange,
  hashWritten,
};
