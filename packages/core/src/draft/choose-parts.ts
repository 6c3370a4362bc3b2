import { invalidInput, quote } from '../errors';
import { sha256Hex } from '../format/hash';

const MOST_NAMED = 10;

/** The parts that are not omitted, if there are as many as the caller says. */
export function chooseParts<P extends { name: string }>(
  all: P[],
  { draft, parts: wanted, omit }: { draft: string; parts: number; omit: string[] },
): P[] {
  const unknown = omit.find((name) => !all.some((part) => part.name === name));
  if (unknown !== undefined)
    throw invalidInput(
      `The draft ${quote(draft)} has no part ${quote(unknown)} to omit`,
      'See `snapset status` for its parts.',
    );
  const chosen = all.filter(({ name }) => !omit.includes(name));
  if (chosen.length === wanted) return chosen;

  const names = chosen.map(({ name }) => name);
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

function listed(texts: string[], total = texts.length): string {
  return texts.slice(0, MOST_NAMED).join(', ') + (total > MOST_NAMED ? ` and ${total - MOST_NAMED} more` : '');
}

/** Only the count is known, but most jobs number their parts: from 0, or from 1. Gives the first few, quoted. */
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
  for (let number = 1; number <= last && missing.length < MOST_NAMED; number++) {
    if (numbers.has(number)) continue;
    missing.push(number === wanted ? `${nameOf(0)} or ${nameOf(wanted)}` : nameOf(number));
  }
  return missing;
}

export function hashOfOmitted(omit: string[]): string | undefined {
  return omit.length > 0 ? sha256Hex(JSON.stringify([...new Set(omit)].sort())) : undefined;
}
