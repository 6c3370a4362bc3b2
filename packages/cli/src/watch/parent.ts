// The control protocol of `watch --control`. docs/python.md describes it.
import type { Readable } from 'node:stream';
import { abortable, holdVersion } from '@snapset/core';
import type { Consumer, Snapshot } from '@snapset/snapset';
import * as z from 'zod';
import { answerSchema, OpenRequests, readControlLines, requestId, type Send } from '../control-lines';

const messageSchema = z.discriminatedUnion('type', [
  ...answerSchema.options,
  z.object({ type: z.enum(['status', 'refresh']), id: requestId }),
  z.object({ type: z.enum(['hold', 'release']), dir: z.string() }),
  z.object({ type: z.literal('heartbeats') }),
  z.object({ type: z.literal('stop') }),
]);

type Message = z.infer<typeof messageSchema>;

/** The program at the other end of stdin and stdout, which loads and unloads versions. */
export class Parent {
  private wantsHeartbeats = false;
  private hasSaidStop = false;
  private hasStopped = false;
  private readonly requests: OpenRequests;
  private onHangUp = (): void => {};
  private readonly hungUp = new Promise<void>((resolve) => {
    this.onHangUp = resolve;
  });
  /** The id of each load that has succeeded, until its unload. */
  private readonly loads = new Map<Snapshot, number>();
  private readonly holds = new Map<string, { release(): void }>();

  constructor(
    private readonly dir: string,
    private readonly input: Readable,
    private readonly send: Send,
  ) {
    this.requests = new OpenRequests(send);
  }

  async load(snapshot: Snapshot, signal: AbortSignal): Promise<void> {
    const { version, dir, message, labels } = snapshot;
    const { id } = await this.requests.ask('load', { version, dir, message, labels }, signal);
    this.loads.set(snapshot, id);
  }

  loadOf(snapshot: Snapshot): number | undefined {
    return this.loads.get(snapshot);
  }

  async probe(snapshot: Snapshot, signal: AbortSignal): Promise<void> {
    await this.requests.ask('probe', { load: this.loadOf(snapshot), version: snapshot.version }, signal);
  }

  async unload(snapshot: Snapshot): Promise<void> {
    const load = this.loadOf(snapshot);
    this.loads.delete(snapshot);
    // Once stopping, what is loaded is the parent's own: it may go on serving, and start another child.
    await this.requests.ask('unload', { load, version: snapshot.version }).catch((error) => {
      if (!this.hasStopped) throw error;
    });
  }

  /** Resolves once the parent has shown that it still runs. Any answer shows that, and a stop needs none. */
  async heartbeat(signal: AbortSignal): Promise<void> {
    if (!this.wantsHeartbeats) return;
    const answered = this.requests.ask('heartbeat', {}).catch(() => {});
    await abortable(answered, signal);
  }

  listen(consumer: Consumer<unknown>, ends: { stop(): void; gone(): void }): void {
    readControlLines(this.input, messageSchema, this.send, {
      onMessage: (message) => {
        this.hasSaidStop ||= message.type === 'stop';
        if (message.type === 'stop') ends.stop();
        else this.handle(message, consumer);
      },
      onEnd: () => (this.hasSaidStop || this.hasStopped ? this.hangUp() : ends.gone()),
    });
  }

  /** After the parent's own `stop`, its holds stay until it lets them go: it may still be draining requests. */
  close(): Promise<void> {
    this.hasStopped = true;
    this.requests.close();
    if (!this.hasSaidStop || this.holds.size === 0) this.hangUp();
    return this.hungUp;
  }

  private hangUp(): void {
    for (const hold of this.holds.values()) hold.release();
    this.holds.clear();
    this.input.destroy();
    this.onHangUp();
  }

  private handle(message: Exclude<Message, { type: 'stop' }>, consumer: Consumer<unknown>): void {
    switch (message.type) {
      case 'done':
      case 'failed':
        // What fails in a parent that is shutting down says nothing about the version.
        if (!this.hasSaidStop) this.requests.settle(message);
        break;
      case 'heartbeats':
        this.wantsHeartbeats = true;
        break;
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
}
