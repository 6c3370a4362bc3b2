import { messageOf } from '../errors';
import { childController } from '../runtime/concurrency';

export interface GateContext {
  channel: string;
  /** The version that is being rolled out. */
  version: string;
  /** The version that the other workers run. */
  stable: string;
  /** The wave that has just baked, from 1. */
  wave: number;
  waves: string[];
  /** The report names of the live workers that have the version. */
  members: string[];
  /** The report names of the other live workers. */
  nonMembers: string[];
  /** Aborts if the rollout fails, is rolled back or is stopped before the gate has answered. */
  signal: AbortSignal;
}

/** Throw, or return false, to roll back. The rollout waits for as long as it takes. */
export type Gate = (context: GateContext) => unknown;

const MAX_REFUSAL_LENGTH = 300;

/** One call of the gate. It runs beside the controller, which goes on judging the workers meanwhile. */
export class GateRun {
  outcome: 'running' | 'passed' | { refusal: string } = 'running';
  readonly wave: number;
  private readonly controller = childController().controller;

  constructor(gate: Gate, context: Omit<GateContext, 'signal'>) {
    this.wave = context.wave;
    void this.run(gate, { ...context, signal: this.controller.signal });
  }

  abort(): void {
    if (this.outcome === 'running') this.controller.abort();
  }

  private async run(gate: Gate, context: GateContext): Promise<void> {
    try {
      this.outcome = (await gate(context)) === false ? { refusal: 'it returned false' } : 'passed';
    } catch (error) {
      this.outcome = { refusal: messageOf(error).slice(0, MAX_REFUSAL_LENGTH).toWellFormed() };
    }
  }
}
