// The page's address holds the whole view, so that a reload, a link, Back and Forward all lead to it.
import { useEffect, useState } from 'preact/hooks';
import type { Address } from '../src/ui/api';

const CHANGED = 'addresschange';

/** The field that is being typed in. All its keystrokes share one entry of the history. */
let typingIn: string | undefined;

export function currentAddress(): Address {
  return Object.fromEntries([...new URLSearchParams(location.search)].filter(([, value]) => value !== ''));
}

export function hrefOf(address: Address): string {
  const query = new URLSearchParams(
    Object.entries(address).filter((pair): pair is [string, string] => Boolean(pair[1])),
  );
  return query.size > 0 ? `?${query}` : location.pathname;
}

export function useAddress(): Address {
  const [, setSearch] = useState(location.search);
  useEffect(() => {
    const update = (): void => setSearch(location.search);
    addEventListener(CHANGED, update);
    addEventListener('popstate', () => {
      endTyping();
      update();
    });
  }, []);
  return currentAddress();
}

/** Goes to another view, which Back leaves again. */
export function go(address: Address): void {
  endTyping();
  if (hrefOf(address) !== hrefOf(currentAddress())) history.pushState(null, '', hrefOf(address));
  dispatchEvent(new Event(CHANGED));
}

export function change(changes: Address): void {
  go({ ...currentAddress(), ...changes });
}

/** Changes the address with no new entry in the history. */
export function amend(changes: Address): void {
  history.replaceState(null, '', hrefOf({ ...currentAddress(), ...changes }) + location.hash);
  dispatchEvent(new Event(CHANGED));
}

export function typeIn(field: string, changes: Address): void {
  if (typingIn === field) amend(changes);
  else change(changes);
  typingIn = field;
}

export function endTyping(): void {
  typingIn = undefined;
}
