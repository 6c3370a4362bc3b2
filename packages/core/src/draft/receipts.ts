// A receipt names one attempt at a part, so that a commit can refuse the parts that another attempt stored.
import * as z from 'zod';
import { quote } from '../errors';
import { sha256Hex } from '../format/hash';
import { escapeName, unescapeName } from '../format/keys';

/** Half of the content's id tells attempts apart, and keeps thousands of receipts small. */
const CONTENT_DIGITS = 32;
const RECEIPT_PATTERN = /^([0-9a-f]+):[0-9a-f]{32}:([\w.%-]+)$/;

export interface Receipt {
  text: string;
  draft: string;
  part: string;
}

/** It needs no quoting in a shell, and never starts with a dash. */
export function receiptFor(draft: string, part: string, contentId: string): string {
  return `${draft}:${contentId.slice(0, CONTENT_DIGITS)}:${escapeName(part)}`;
}

const receiptSchema = z
  .string('a receipt is text')
  .trim()
  .transform((text, context): Receipt => {
    const [, draft, escaped] = RECEIPT_PATTERN.exec(text) ?? [];
    const part = escaped && unescapeName(escaped);
    if (draft && part && escapeName(part) === escaped) return { text, draft, part };
    context.addIssue({ code: 'custom', message: `${quote(text)} is not a receipt that \`draft add\` gave` });
    return z.NEVER;
  });

export const receiptsOption = z
  .array(receiptSchema, 'give a list of the receipts that `draft add` gave')
  .min(1, 'no receipt was given');

/** Neither their order nor a duplicate changes it. */
export function hashOfReceipts(receipts: string[]): string {
  return sha256Hex(JSON.stringify([...new Set(receipts)].sort()));
}
