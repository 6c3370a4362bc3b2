// The control protocol of `watch --control`. docs/python.md describes it.
import { createInterface } from 'node:readline';
import { holdVersion, messageOf, quote } from '@snapset/core';
import type { Consumer, Snapshot } from '@snapset/snapset';
import * as z from 'zod';

const id = z.number().int();

const messageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('done'), id }),
  z.object({ type: z.literal('failed'), id, message: z.string() }),
  z.object({ type: z.enum(['status', 'refresh']), id }),
  z.object({ type: z.enum(['hold', 'release']), dir: z.string() }),
  z.object({ type: z.literal('stop') }),
]);

type Message = z.infer<typeof messageSchema>;

/** The program at the other end of stdin and stdout, which loads and unloads versions. */
export class Parent {
  private lastId = 0;
  private hasSaidStop = false;
  private hasStopped = false;
  private readonly waiting = new Map<number, (failure?: string) => void>();
  /** The id of each load that has succeeded, until its unload. */
  private readonly loads = new Map<Snapshot, number>();
  private readonly holds = new Map<string, { release(): void }>();

  constructor(
    private readonly dir: string,
    private readonly send: (message: object) => void,
  ) {}

  async load(snapshot: Snapshot, signal: AbortSignal): Promise<void> {
    const { version, dir, message, labels } = snapshot;
    this.loads.set(snapshot, await this.ask('load', { version, dir, message, labels }, signal));
  }

  loadOf(snapshot: Snapshot): number | undefined {
    return this.loads.get(snapshot);
  }

  async probe(snapshot: Snapshot, signal: AbortSignal): Promise<void> {
    await this.ask('probe', { load: this.loadOf(snapshot), version: snapshot.version }, signal);
  }

  async unload(snapshot: Snapshot): Promise<void> {
    const load = this.loadOf(snapshot);
    this.loads.delete(snapshot);
    // Once stopping, what is loaded is the parent's own: it may go on serving, and start another child.
    await this.ask('unload', { load, version: snapshot.version }).catch((error) => {
      if (!this.hasStopped) throw error;
    });
  }

  listen(consumer: Consumer<unknown>, ends: { stop(): void; gone(): void }): void {
    const lines = createInterface({ input: process.stdin });
    lines.on('line', (line) => {
      if (line.trim() === '') return;
      try {
        const message = parse(line);
        this.hasSaidStop ||= message.type === 'stop';
        if (message.type === 'stop') ends.stop();
        else this.handle(message, consumer);
      } catch (error) {
        const message = `A control line was ignored: ${messageOf(error)}`;
        this.send({ type: 'warning', message, at: new Date().toISOString() });
      }
    });
    const onEnd = (): void => (this.hasSaidStop || this.hasStopped ? this.hangUp() : ends.gone());
    lines.on('close', onEnd).on('error', onEnd);
  }

  /** After the parent's own `stop`, its holds stay, and so does this process: it may still be draining requests. */
  close(): void {
    this.hasStopped = true;
    for (const settle of [...this.waiting.values()]) settle('snapset is stopping');
    if (!this.hasSaidStop || this.holds.size === 0) this.hangUp();
  }

  private hangUp(): void {
    for (const hold of this.holds.values()) hold.release();
    this.holds.clear();
    process.stdin.destroy();
  }

  private handle(message: Exclude<Message, { type: 'stop' }>, consumer: Consumer<unknown>): void {
    switch (message.type) {
      case 'done':
      case 'failed': {
        // What fails in a parent that is shutting down says nothing about the version.
        if (this.hasSaidStop) break;
        const settle = this.waiting.get(message.id);
        if (!settle) throw new Error(`no request has the id ${message.id}`);
        settle(message.type === 'failed' ? message.message : undefined);
        break;
      }
      case 'status':
        this.send({ type: 'status', id: message.id, status: consumer.status() });
        break;
      case 'refresh':
        void consumer.refresh().then((status) => this.send({ type: 'status', id: message.id, status }));
        break;
      case 'hold':
        if (!this.holds.has(message.dir)) this.holds.set(message.dir, holdVersion(this.dir, message.dir));
        break;
      case 'release':
        this.holds.get(message.dir)?.release();
        this.holds.delete(message.dir);
        if (this.hasStopped && this.holds.size === 0) this.hangUp();
    }
  }

  /** Resolves with the request's id. An abort only tells the parent: a load that ends after all is still unloaded. */
  private ask(type: string, fields: object, signal?: AbortSignal): Promise<number> {
    if (this.hasStopped || signal?.aborted) return Promise.reject(new Error('it is no longer wanted'));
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
}

function parse(line: string): Message {
  const parsed = messageSchema.safeParse(JSON.parse(line.trim()));
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0];
  throw new Error(`at ${quote(issue?.path.join('.') ?? '')}, ${issue?.message}`);
}
