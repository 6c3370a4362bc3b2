// What `watch --control` and `rollout --gate -` share: JSON lines from a parent program, and requests that it answers.
import { createInterface } from 'node:readline';
import { messageOf, quote } from '@snapset/core';
import * as z from 'zod';

export const requestId = z.number().int();

export const answerSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('done'), id: requestId }),
  z.object({ type: z.literal('failed'), id: requestId, message: z.string() }),
]);

export type Send = (message: object) => void;

/** Reads stdin. A line that the schema refuses, or that `onMessage` throws at, gets a warning. */
export function readControlLines<Message>(
  schema: z.ZodType<Message>,
  send: Send,
  { onMessage, onEnd }: { onMessage(message: Message): void; onEnd(): void },
): void {
  const lines = createInterface({ input: process.stdin });
  lines.on('line', (line) => {
    if (line.trim() === '') return;
    try {
      onMessage(parse(schema, line));
    } catch (error) {
      const message = `A control line was ignored: ${messageOf(error)}`;
      send({ type: 'warning', message, at: new Date().toISOString() });
    }
  });
  lines.on('close', onEnd).on('error', onEnd);
}

function parse<Message>(schema: z.ZodType<Message>, line: string): Message {
  const parsed = schema.safeParse(JSON.parse(line.trim()));
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0];
  throw new Error(`at ${quote(issue?.path.join('.') ?? '')}, ${issue?.message}`);
}

/** The requests that the parent has yet to answer. */
export class OpenRequests {
  private lastId = 0;
  private isClosed = false;
  private readonly waiting = new Map<number, (failure?: string) => void>();

  constructor(private readonly send: Send) {}

  /** Resolves with the request's id. An abort only tells the parent: a load that ends after all is still unloaded. */
  ask(type: string, fields: object, signal?: AbortSignal): Promise<number> {
    if (this.isClosed || signal?.aborted) return Promise.reject(new Error('it is no longer wanted'));
    const id = ++this.lastId;
    const cancel = (): void => this.send({ type: 'cancel', id });
    signal?.addEventListener('abort', cancel);
    return new Promise((resolve, reject) => {
      this.waiting.set(id, (failure) => {
        this.waiting.delete(id);
        signal?.removeEventListener('abort', cancel);
        if (failure === undefined) resolve(id);
        else reject(new Error(failure));
      });
      this.send({ type, id, ...fields });
    });
  }

  settle(answer: z.infer<typeof answerSchema>): void {
    const settle = this.waiting.get(answer.id);
    if (!settle) throw new Error(`no request has the id ${answer.id}`);
    settle(answer.type === 'failed' ? answer.message : undefined);
  }

  /** Fails the open requests, and any later one. */
  close(): void {
    this.isClosed = true;
    for (const settle of [...this.waiting.values()]) settle('snapset is stopping');
  }
}
