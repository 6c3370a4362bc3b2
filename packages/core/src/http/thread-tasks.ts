// The worker thread's side of a `ThreadTransport`. Each exchange is one sequence of these tasks.
import { afterIdle } from '../runtime/system';
import { LocalTransport } from './local-transport';
import type { RequestProgress } from './request-progress';
import type { Exchange, HttpRequest, ResponseHead, TransportSettings } from './transport';

/** Idle connections are closed soon, since nobody tells a thread that a call has ended. */
const IDLE_MS = 1000;

interface State {
  exchange: Exchange;
  close(): void;
}

/** By the id of their settings. */
const transports = new Map<number, { transport: LocalTransport; users: number; cancelIdleTimer?(): void }>();

/** The request's body, if it has one, is the buffer. */
function sendRequest(
  { request, settings, progress }: { request: HttpRequest; settings: TransportSettings; progress: RequestProgress },
  [body]: Buffer[],
  state: State,
): Promise<ResponseHead> {
  const entry = transports.get(settings.id) ?? { transport: new LocalTransport(settings), users: 0 };
  transports.set(settings.id, entry);
  state.exchange = entry.transport.start({ ...request, body }, progress);
  entry.users++;
  entry.cancelIdleTimer?.();
  state.close = () => {
    state.exchange.close();
    if (--entry.users > 0) return;
    entry.cancelIdleTimer = afterIdle(IDLE_MS, () => {
      transports.delete(settings.id);
      entry.transport.retire();
    });
  };
  return state.exchange.head;
}

function fillFromBody(_input: undefined, [into]: Buffer[], { exchange }: State): Promise<number> {
  return exchange.fill(into as Buffer);
}

async function nextOfBody(_input: undefined, _buffers: Buffer[], { exchange }: State): Promise<Uint8Array | undefined> {
  const piece = await exchange.next();
  // Copy it, or the message would carry all of the memory that the piece lies in.
  return piece && new Uint8Array(piece);
}

export const HTTP_TASKS = { sendRequest, fillFromBody, nextOfBody };
