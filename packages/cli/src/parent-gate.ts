// The protocol of `rollout --gate -`. docs/python.md describes it.
import type { Readable } from 'node:stream';
import type { GateContext } from '@snapset/snapset';
import { answerSchema, OpenRequests, readControlLines, type Send } from './control-lines';

/** Lets the program at the other end of stdin and stdout judge each wave. */
export class ParentGate {
  private readonly requests: OpenRequests;

  constructor(
    private readonly input: Readable,
    send: Send,
    onGone: () => void,
  ) {
    this.requests = new OpenRequests(send);
    readControlLines(input, answerSchema, send, { onMessage: (answer) => this.requests.settle(answer), onEnd: onGone });
  }

  readonly ask = async ({ signal, ...fields }: GateContext): Promise<void> => {
    await this.requests.ask('gate', fields, signal);
  };

  close(): void {
    this.input.destroy();
  }
}
