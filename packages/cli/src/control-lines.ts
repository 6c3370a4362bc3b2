// What `watch --control` and `rollout --gate -` share: JSON lines from a parent program, and requests that it answers.
import type { Readable } from 'node:stream';
import { messageOf, quote } from '@snapset/core';
import * as z from 'zod';

export const requestId = z.number().int();

export const answerSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('done'), id: requestId, value: z.unknown().optional() }),
  z.object({ type: z.literal('failed'), id: requestId, message: z.string() }),
]);

type Answer = z.infer<typeof answerSchema>;

export type Send = (message: object) => void;

/** A line that the schema refuses, or that `onMessage` throws at, gets a warning. */
export function readControlLines<Message>(
  input: Readable,
  schema: z.ZodType<Message>,
  send: Send,
  { onMessage, onEnd }: { onMessage(message: Message): void; onEnd(): void },
): void {
  const onLine = (line: string): void => {
    if (line.trim() === '') return;
    try {
      onMessage(parse(schema, line));
    } catch (error) {
      const message = `A control line was ignored: ${messageOf(error)}`;
      send({ type: 'warning', message, at: new Date().toISOString() });
    }
  };
  // Node's own readline would also end a line at U+2028, which JSON may hold as it is.
  let unfinished = '';
  input.setEncoding('utf8').on('data', (text: string) => {
    const [first = '', ...others] = text.split(/[\r\n]/);
    const lines = [unfinished + first, ...others];
    unfinished = lines.pop() ?? '';
    for (const line of lines) onLine(line);
  });
  input.on('error', onEnd).on('end', () => {
    onLine(unfinished);
    onEnd();
  });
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
  private readonly waiting = new Map<number, (answer: Answer) => void>();

  constructor(private readonly send: Send) {}

  /** Resolves with the answer, which has the request's id. An abort only tells the parent: a load that ends after all is still unloaded. */
  ask(type: string, fields: object, signal?: AbortSignal): Promise<Answer & { type: 'done' }> {
    if (this.isClosed || signal?.aborted) return Promise.reject(new Error('it is no longer wanted'));
    const id = ++this.lastId;
    const cancel = (): void => this.send({ type: 'cancel', id });
    signal?.addEventListener('abort', cancel);
    return new Promise((resolve, reject) => {
      this.waiting.set(id, (answer) => {
        this.waiting.delete(id);
        signal?.removeEventListener('abort', cancel);
        if (answer.type === 'done') resolve(answer);
        else reject(new Error(answer.message));
      });
      this.send({ type, id, ...fields });
    });
  }

  settle(answer: Answer): void {
    const settle = this.waiting.get(answer.id);
    if (!settle) throw new Error(`no request has the id ${answer.id}`);
    settle(answer);
  }

  /** Fails the open requests, and any later one. */
  close(): void {
    this.isClosed = true;
    for (const [id, settle] of [...this.waiting]) settle({ type: 'failed', id, message: 'snapset is stopping' });
  }
}
