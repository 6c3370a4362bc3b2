import os from 'node:os';
import { invalidInput } from '../errors';
import { isoTime } from '../format/manifest';
import { ACT } from '../options';
import { shapeOf } from './option-shapes';
import type { Duration } from './options';
import type { KeyInput } from './signing-keys';

/** Accepted by every call that changes a channel. */
export interface ActOptions {
  // Generated from the table of options: ACT
  /** The reason, to record in the log. */
  message?: string;
  /** The name to record in the log. Default: `user@host`. */
  by?: string;
  /** Sign the release with this Ed25519 private key. */
  sign?: KeyInput;
  // End of the generated part.
}

export interface ActivationOptions {
  // Generated from the table of options: ACTIVATION
  /** Workers download at once, and all switch this long after the commit. */
  activateIn?: Duration;
  /** Workers download at once, and all switch at this time, such as 2030-01-31T09:00:00Z. */
  activateAt?: Date | string;
  // End of the generated part.
}

function currentUser(): string {
  try {
    return `${os.userInfo().username}@${os.hostname()}`;
  } catch {
    return os.hostname(); // A container's user often has no name.
  }
}

/** The default of `by` is known only when the program runs. */
export const byOption = shapeOf(ACT).by.default(currentUser);

type Activation = { activateIn?: number; activateAt?: Date };

export function assertOneActivation({ activateIn, activateAt }: Activation): void {
  if (activateIn === undefined || activateAt === undefined) return;
  throw invalidInput('Both a delay and a time of activation were given', 'Give one of them.');
}

export function activationTime({ activateIn, activateAt }: Activation, now: number): string | undefined {
  return activateIn === undefined ? activateAt?.toISOString() : isoTime(now + activateIn);
}
