import type * as z from 'zod';

/** Undefined for anything that is not JSON of this shape. */
export function parseJson<T>(schema: z.ZodType<T>, body: Buffer | string): T | undefined {
  try {
    return schema.parse(JSON.parse(body.toString()));
  } catch {
    return undefined;
  }
}

export function encodeJson(value: object): Buffer {
  return Buffer.from(`${JSON.stringify(value)}\n`);
}
