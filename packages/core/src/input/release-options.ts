import os from 'node:os';
import * as z from 'zod';
import { invalidInput } from '../errors';
import { isoTime } from '../format/manifest';
import { type Duration, durationOption, messageOption } from './options';
import { type KeyInput, keyOption, loadPrivateKey } from './signing-keys';

/** Accepted by every call that changes a channel. */
export interface ActOptions {
  /** Why, for the log. */
  message?: string;
  /** Who, for the log. Default: `user@host`. */
  by?: string;
  /** An Ed25519 private key. Needed to move a channel that is signed. */
  sign?: KeyInput;
}

export interface ActivationOptions {
  /** Workers download at once, and all switch this long after the commit. */
  activateIn?: Duration;
  /** The same, at a fixed time. As text: ISO 8601 with a zone. */
  activateAt?: Date | string;
}

function currentUser(): string {
  try {
    return `${os.userInfo().username}@${os.hostname()}`;
  } catch {
    return os.hostname(); // A container's user often has no name.
  }
}

export const actOptions = {
  message: messageOption.optional(),
  by: z.string().min(1).max(200).default(currentUser),
  sign: keyOption.transform(loadPrivateKey).optional(),
};

const timeText = z
  .string()
  .transform((text) =>
    text
      .trim()
      .toUpperCase()
      .replace(' ', 'T')
      .replace(/(T\d\d:\d\d)(?= ?[Z+-])/, '$1:00')
      .replace(/(T.*\d) ?([+-]\d\d):?(\d\d)?$/, (_all, time, hours, minutes = '00') => `${time}${hours}:${minutes}`),
  )
  .pipe(z.iso.datetime({ offset: true }))
  .transform((text) => new Date(text));

export const activationOptions = {
  activateIn: durationOption.optional(),
  activateAt: z
    .union([z.date(), timeText], 'give a date, a time and a zone, such as 2030-01-31T09:00:00Z')
    .refine((date) => date.getUTCFullYear() <= 9999, 'is too far away')
    .optional(),
};

type Activation = { activateIn?: number; activateAt?: Date };

export function assertOneActivation({ activateIn, activateAt }: Activation): void {
  if (activateIn === undefined || activateAt === undefined) return;
  throw invalidInput('Both a delay and a time of activation were given', 'Give one of them.');
}

export function activationTime({ activateIn, activateAt }: Activation, now: number): string | undefined {
  return activateIn === undefined ? activateAt?.toISOString() : isoTime(now + activateIn);
}
