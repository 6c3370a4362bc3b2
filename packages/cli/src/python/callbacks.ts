// The library's callbacks, as functions that run in Python.
import { hasCode } from '@snapset/core';
import type { Progress, SourceItem, ValidationContext } from '@snapset/snapset';
import type * as z from 'zod';
import type { OpenRequests } from '../control-lines';
import type { Callbacks } from '../session';
import { piecesSchema, type Question, type SendFrame, type Start } from './protocol';

const PROGRESS_EVERY_MS = 100;

type Piece = z.infer<typeof piecesSchema>[number];

/** What the callbacks need of their call. */
interface Call {
  send: SendFrame;
  requests: OpenRequests;
  answer(question: Question): Promise<unknown>;
}

export function callbacksOf(call: Call, wanted: Start['callbacks']): Callbacks {
  return {
    onProgress: wanted.includes('progress') ? progressSender(call) : undefined,
    onUpdate: wanted.includes('update') ? (value) => call.send({ type: 'update', value }) : undefined,
    validate: wanted.includes('validate') ? (context) => validate(call, context) : undefined,
    source: wanted.includes('source') ? itemsOf(piecesFrom(call)) : undefined,
  };
}

/** It always sends the start and the end of a phase. */
function progressSender(call: Call): (progress: Progress) => void {
  let last: { phase: string; at: number } | undefined;
  return (value) => {
    const at = performance.now();
    if (last?.phase === value.phase && at - last.at < PROGRESS_EVERY_MS && value.bytes < value.totalBytes) return;
    last = { phase: value.phase, at };
    call.send({ type: 'progress', value });
  };
}

async function validate(call: Call, { signal, ...context }: ValidationContext): Promise<void> {
  const { answer } = call;
  let storeError: unknown;
  call.answer = async ({ view = 'candidate', path }) =>
    context[view]?.readFile(path).catch((error) => {
      if (hasCode(error, 'unreachable', 'access_denied')) storeError = error;
      throw error;
    });
  try {
    await call.requests.ask('validate', { value: context }, signal);
  } catch (error) {
    // A store that could not be read is no verdict on the version.
    throw storeError ?? error;
  } finally {
    call.answer = answer;
  }
}

async function* piecesFrom(call: Call): AsyncGenerator<Piece> {
  for (;;) {
    const pieces = piecesSchema.parse((await call.requests.ask('source', {})).value);
    if (pieces.length === 0) return;
    yield* pieces;
  }
}

async function* itemsOf(pieces: AsyncGenerator<Piece>): AsyncGenerator<SourceItem> {
  async function* contentFrom(first: Piece): AsyncGenerator<Buffer> {
    for (let piece: Piece = first; ; piece = (await pieces.next()).value) {
      yield Buffer.from(piece.base64, 'base64');
      if (piece.isLast) return;
    }
  }
  // A piece with no path is the rest of a file that the publish left out.
  for await (const piece of pieces)
    if (piece.path !== undefined) yield { path: piece.path, executable: piece.executable, content: contentFrom(piece) };
}
