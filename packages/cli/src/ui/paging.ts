import type { Address, Paged } from './api';

const MAX_ROWS = 1000;

/** The page that the address asks for, or the nearest one that exists, since a list may shrink under a link. */
export function pageOf<T>(items: T[], address: Address, name: string, defaultRows = 10): Paged<T> {
  const rows = Math.min(positiveInteger(address[`${name}.rows`]) ?? defaultRows, MAX_ROWS);
  const lastPage = Math.max(Math.ceil(items.length / rows), 1);
  const page = Math.min(positiveInteger(address[`${name}.page`]) ?? 1, lastPage);
  return { name, total: items.length, page, rows, defaultRows, items: items.slice((page - 1) * rows, page * rows) };
}

export function mapPage<T, U>(paged: Paged<T>, change: (item: T) => U): Paged<U> {
  return { ...paged, items: paged.items.map(change) };
}

function positiveInteger(text = ''): number | undefined {
  return /^[1-9]\d*$/.test(text) ? Number(text) : undefined;
}
