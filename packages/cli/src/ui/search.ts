/** Orders names as people do, with `pod-2` before `pod-10`. */
export const compareNames = new Intl.Collator('en', { numeric: true }).compare;

interface Searchable {
  name: string;
  version?: string;
}

/** The items that have every word of the search. An exact name comes first, and then the names that have the text. */
export function search<T extends Searchable>(
  items: T[],
  text: string | undefined,
  otherTextsOf: (item: T) => (string | undefined)[],
): T[] {
  const wanted = folded(text ?? '').trim();
  if (wanted === '') return items;
  const words = wanted.split(/\s+/);
  const ranked = items.flatMap((item) => {
    const name = folded(item.name);
    const all = folded([name, ...otherTextsOf(item)].join('\n'));
    // Any short run of digits is somewhere in an id.
    const matches = (word: string): boolean =>
      all.includes(word) || (word.length >= 4 && (item.version ?? '').startsWith(word));
    if (!words.every(matches)) return [];
    const ranks = [
      item.name === text?.trim(),
      name === wanted,
      name.endsWith(`/${wanted}`),
      name.includes(wanted),
      true,
    ];
    return { item, rank: ranks.indexOf(true) };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

export function folded(text: string): string {
  return text.normalize().toLowerCase();
}
