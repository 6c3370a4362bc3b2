// Google allows one write a second to an object's name, and answers more with 429.
import { type HttpResponse, sleep, systemRuntime } from '@snapset/core';
import { type ApiRequest, type Bucket, isRefusal } from './bucket';
import type { Refusal } from './errors';

const WRITE_INTERVAL_MS = 1000;

/** When this process last wrote each name, oldest first. Every call opens its own store, so they all share this. */
const lastWrites = new Map<string, number>();

/**
 * Sends a write once a second has passed since this process's last write to the key. Writes that are ready at the same
 * time go together, and their conditions choose the winner.
 */
export async function sendPaced(bucket: Bucket, key: string, request: ApiRequest): Promise<HttpResponse | Refusal> {
  const name = bucket.identityOf(key);
  // A timer may fire a little early, and another write may have ended meanwhile.
  while (waitMsFor(name) > 0) await sleep(systemRuntime, Math.ceil(waitMsFor(name)), request.signal);
  try {
    const reply = await bucket.send(request);
    // A 429 means that someone else has just written, and a write that failed with 5xx may have landed.
    if (!isRefusal(reply) || reply.status === 429 || reply.status >= 500) noteWrite(name);
    return reply;
  } catch (error) {
    noteWrite(name);
    throw error;
  }
}

function waitMsFor(name: string): number {
  return (lastWrites.get(name) ?? Number.NEGATIVE_INFINITY) + WRITE_INTERVAL_MS - performance.now();
}

/** The time is that of the answer, because the service may have counted the write at any moment before it. */
function noteWrite(name: string): void {
  lastWrites.delete(name);
  lastWrites.set(name, performance.now());
  for (const oldest of lastWrites.keys()) {
    if (waitMsFor(oldest) > 0) break;
    lastWrites.delete(oldest);
  }
}
