// The controls that change the address.
import type { ComponentChildren, JSX } from 'preact';
import type { Address } from '../src/ui/api';
import { currentAddress, endTyping, go, hrefOf, typeIn } from './address';
import { number, type Tone } from './parts';

interface LinkProps {
  to: Address;
  /** The id of the section to show. Without it, the link leads to the top of another page. */
  section?: string;
  label?: string;
  children: ComponentChildren;
}

export function Link({ to, section, label, children }: LinkProps): JSX.Element {
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(to);
    const target = document.getElementById(section ?? 'title');
    target?.focus({ preventScroll: true });
    if (section) target?.scrollIntoView();
    else scrollTo(0, 0);
  };
  return (
    <a href={hrefOf(to) + (section ? `#${section}` : '')} aria-label={label} onClick={follow}>
      {children}
    </a>
  );
}

interface SearchProps {
  label: string;
  field: 'search' | 'path';
  /** The list that it filters, which returns to its first page. */
  list: string;
  /** What else to put in the address. */
  also?: Address;
}

export function Search({ label, field, list, also }: SearchProps): JSX.Element {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={currentAddress()[field] ?? ''}
      maxLength={1000}
      onInput={(event) => typeIn(field, { ...also, [field]: event.currentTarget.value, [`${list}.page`]: undefined })}
      onChange={endTyping}
    />
  );
}

interface TileProps {
  tone: Tone;
  amount: number;
  label: string;
  isPressed: boolean;
  onClick(): void;
}

export function Tile({ tone, amount, label, isPressed, onClick }: TileProps): JSX.Element {
  return (
    <button type="button" class={`tile ${amount > 0 ? tone : 'plain'}`} aria-pressed={isPressed} onClick={onClick}>
      <strong>{number(amount)}</strong> {label}
    </button>
  );
}
