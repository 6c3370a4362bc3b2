import { invalidInput, quote, SnapsetError } from '../errors';
import { sha256Hex } from '../format/hash';
import type { Receipt } from './receipts';

const MAX_NAMED = 10;

interface Choice {
  draft: string;
  receipts?: Receipt[];
  parts?: number;
  omit: string[];
}

/** The parts that are not omitted, if they are those that the receipts name, and as many as the caller says. */
export function chooseParts<P extends { name: string }>(all: P[], choice: Choice): P[] {
  const { draft, receipts, parts: wanted, omit } = choice;
  const unknown = omit.find((name) => !all.some((part) => part.name === name));
  if (unknown !== undefined)
    throw invalidInput(
      `The draft ${quote(draft)} has no part ${quote(unknown)} to omit`,
      'See `snapset status` for its parts.',
    );
  const chosen = all.filter(({ name }) => !omit.includes(name));
  const names = chosen.map(({ name }) => name);
  if (receipts) assertOneReceiptEach(names, receipts, choice);
  if (wanted === undefined || chosen.length === wanted) return chosen;

  const has = `The draft ${quote(draft)} has ${names.length} part${names.length === 1 ? '' : 's'}, not ${wanted}`;
  const which = names.length > 0 ? `: ${listed(names.map(quote))}` : '';
  if (names.length > wanted)
    throw invalidInput(
      has + which,
      'No channel moved. Correct --parts, leave one out with --omit, or abort the draft.',
    );
  const missing = missingByNumber(names, wanted);
  throw invalidInput(
    has + which + (missing.length > 0 ? `. By their numbers, it lacks ${listed(missing, wanted - names.length)}` : ''),
    'No channel moved. Add what is missing and commit again, or abort the draft.',
  );
}

function assertOneReceiptEach(names: string[], receipts: Receipt[], { draft, omit }: Choice): void {
  const refuse = (problem: string, parts: string[], remedy: string): void => {
    if (parts.length > 0) throw invalidInput(`${problem} ${partsNamed(parts)}`, `No channel moved. ${remedy}`);
  };
  const partsWhere = (test: (receipt: Receipt) => boolean): string[] => [
    ...new Set(receipts.filter(test).map(({ part }) => part)),
  ];
  const stored = new Set(names);
  const receiptByPart = new Map(receipts.map(({ part, text }) => [part, text]));
  refuse(
    `A receipt from a draft other than ${quote(draft)} was given for`,
    partsWhere((receipt) => receipt.draft !== draft),
    'Check --draft, and give only the receipts of this run.',
  );
  refuse(
    'Receipts of attempts with different content were given for',
    partsWhere(({ part, text }) => receiptByPart.get(part) !== text),
    'Give only the receipt of the attempt that your job accepted.',
  );
  refuse(
    'Both a receipt and --omit were given for',
    partsWhere(({ part }) => omit.includes(part)),
    'Give one or the other.',
  );
  refuse(
    `The draft ${quote(draft)} lacks`,
    partsWhere(({ part }) => !stored.has(part)),
    'Add what is missing and commit again, or abort the draft.',
  );
  // To leave these out unasked would turn a lost receipt into a version that lacks files.
  refuse(
    'No receipt was given for',
    names.filter((name) => !receiptByPart.has(name)),
    'Give a receipt for every part, or leave a part out with --omit.',
  );
}

export function otherAttemptStored(draft: string, parts: string[]): SnapsetError {
  return new SnapsetError(
    'conflict',
    `The draft ${quote(draft)} holds other content than the receipts name for ${partsNamed(parts)}`,
    {
      hint:
        'No channel moved. An earlier attempt had other files, and the first attempt stays. Add each such part again ' +
        'under a new name, and commit with its new receipt and --omit for the old name; or abort the draft.',
    },
  );
}

export function partsNamed(names: string[]): string {
  return `the part${names.length === 1 ? '' : 's'} ${listed(names.map(quote))}`;
}

function listed(texts: string[], total = texts.length): string {
  return texts.slice(0, MAX_NAMED).join(', ') + (total > MAX_NAMED ? ` and ${total - MAX_NAMED} more` : '');
}

/** Guesses the first few missing parts. Only their count is known, but most jobs number them from 0 or from 1. */
function missingByNumber(names: string[], wanted: number): string[] {
  const split = names.map((name) => /^(.*?)(\d+)(\D*)$/s.exec(name)?.slice(1) ?? []);
  const [before, digits, after] = split[0] ?? [];
  if (!digits || split.some((each) => each[0] !== before || each[2] !== after)) return [];
  const numbers = new Set(split.map((each) => Number(each[1])));
  const width = split.reduce((least, each) => Math.min(least, (each[1] as string).length), digits.length);
  const nameOf = (number: number): string => quote(`${before}${String(number).padStart(width, '0')}${after}`);
  const last = numbers.has(0) ? wanted - 1 : wanted;
  if ([...numbers].some((number) => number > last)) return [];
  const missing: string[] = [];
  for (let number = 1; number <= last && missing.length < MAX_NAMED; number++) {
    if (numbers.has(number)) continue;
    missing.push(number === wanted ? `${nameOf(0)} or ${nameOf(wanted)}` : nameOf(number));
  }
  return missing;
}

export function hashOfOmitted(omit: string[]): string | undefined {
  return omit.length > 0 ? sha256Hex(JSON.stringify([...new Set(omit)].sort())) : undefined;
}
