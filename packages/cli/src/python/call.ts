import { PassThrough, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { invalidInput, toSnapsetError } from '@snapset/core';
import { OpenRequests } from '../control-lines';
import { Session } from '../session';
import { errorFields } from '../text';
import { callbacksOf } from './callbacks';
import type { Message, Question, SendFrame, Start } from './protocol';

/** A command's output waits while Python is this far behind, so that a slow reader of `cat` holds up no other call. */
const MAX_UNTAKEN_BYTES = 4 * 1024 * 1024;

/** One run of a command, with streams of its own. */
export class Call {
  readonly environment: NodeJS.ProcessEnv;
  readonly session: Session;
  readonly requests: OpenRequests;
  /** Whatever has a version open replaces this. A buffer is sent as it is, and any other answer as JSON. */
  answer: (question: Question) => Promise<unknown> = async () => {
    throw invalidInput('No version is open', 'Read it before the validator returns.');
  };
  private readonly stdin = new PassThrough();
  private untakenBytes = 0;
  private readonly waitingWrites: (() => void)[] = [];

  constructor(
    start: Start,
    readonly send: SendFrame,
  ) {
    this.environment = start.environment;
    this.requests = new OpenRequests(send);
    const streams = { stdin: this.stdin, stdout: this.output('output'), stderr: this.output('log') };
    this.session = new Session(streams, callbacksOf(this, start.callbacks));
  }

  receive(message: Message): void {
    switch (message.type) {
      case 'input':
        if (this.stdin.writable) this.stdin.write(`${message.line}\n`);
        break;
      case 'closeInput':
        this.stdin.end();
        break;
      case 'taken':
        this.untakenBytes -= message.size;
        this.resumeWrites();
        break;
      case 'done':
      case 'failed':
        this.requests.settle(message);
        break;
      case 'question':
        void this.reply(message);
        break;
      case 'stop':
        this.stop();
    }
  }

  /** As a signal stops a command. Python may read no more, so the output no longer waits for it. */
  stop(): void {
    this.session.stop();
    this.untakenBytes = Number.NEGATIVE_INFINITY;
    this.resumeWrites();
  }

  /** Python has gone. A consumer has to see its input end first, since that is what makes it a death. */
  abandon(): void {
    this.stdin.end();
    setImmediate(() => this.stop());
  }

  async finish(code: number): Promise<void> {
    const { streams, error } = this.session;
    await Promise.all([streams.stdout, streams.stderr].map((stream) => finished(stream.end()).catch(() => {})));
    const { failures } = (error?.cause ?? {}) as { failures?: unknown };
    this.send({ type: 'exit', code, error: error && { ...errorFields(error), failures } });
  }

  private async reply(question: Question): Promise<void> {
    const header = { type: 'answer', id: question.id };
    try {
      const value = await this.answer(question);
      if (Buffer.isBuffer(value)) this.send(header, value);
      else this.send({ ...header, value });
    } catch (error) {
      this.send({ ...header, error: errorFields(toSnapsetError(error)) });
    }
  }

  private output(type: 'output' | 'log'): Writable {
    const write = (bytes: Buffer, _encoding: string, onWritten: () => void): void => {
      this.send({ type }, bytes);
      this.untakenBytes += bytes.length;
      this.waitingWrites.push(onWritten);
      this.resumeWrites();
    };
    // A command of the user's may print after the call has ended.
    return new Writable({ write }).on('error', () => {});
  }

  private resumeWrites(): void {
    if (this.untakenBytes < MAX_UNTAKEN_BYTES) for (const resume of this.waitingWrites.splice(0)) resume();
  }
}
