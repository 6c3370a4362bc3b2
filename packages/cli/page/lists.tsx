// Tables, and the paging that every list has.
import type { ComponentChildren, JSX } from 'preact';
import type { Address, Paged } from '../src/ui/api';
import { change, currentAddress } from './address';
import { number } from './parts';

const ROW_CHOICES = [100, 1000];

export interface Column<T> {
  title: string;
  /** `name` and `text` wrap, and `text` takes the width that is left. */
  kind?: 'name' | 'text';
  cell(item: T): ComponentChildren;
}

interface TableProps<T> {
  /** What the rows are, in the plural. */
  of: string;
  list: Paged<T>;
  keyOf(item: T): string | number;
  columns: Column<T>[];
  /** What to say if there are no rows. */
  empty: string;
}

export function Table<T>({ of, list, keyOf, columns, empty }: TableProps<T>): JSX.Element {
  if (list.total === 0) return <p class="muted">{empty}</p>;
  const filled = columns.filter(({ cell }) => list.items.some((item) => cell(item)));
  return (
    <>
      <table aria-label={of}>
        <thead>
          <tr>
            {filled.map(({ title }) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {list.items.map((item) => (
            <tr key={keyOf(item)}>
              {filled.map(({ title, kind, cell }) => (
                <td key={title} class={kind} data-title={title}>
                  {cell(item)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <Pager of={of} list={list} />
    </>
  );
}

/** `also` is what else to put in the address. */
export function Pager({ of, list, also }: { of: string; list: Paged<unknown>; also?: Address }): JSX.Element | null {
  const { name, total, page, rows, defaultRows, items } = list;
  if (total <= Math.min(rows, defaultRows)) return null;
  const lastPage = Math.ceil(total / rows);
  const first = (page - 1) * rows + 1;
  // The address may be ahead of the list, after clicks in quick succession.
  const wanted = Math.min(Math.max(Math.trunc(Number(currentAddress()[`${name}.page`])) || 1, 1), lastPage);
  // A button that is `disabled` would drop the focus.
  const button = (label: string, target: number): JSX.Element => {
    const isOff = target === wanted || target < 1 || target > lastPage;
    const turn = (): void => change({ ...also, [`${name}.page`]: target > 1 ? `${target}` : undefined });
    return (
      <button type="button" aria-disabled={isOff} onClick={isOff ? undefined : turn}>
        {label}
      </button>
    );
  };
  const setRows = (chosen: string): void =>
    change({
      ...also,
      [`${name}.rows`]: chosen === `${defaultRows}` ? undefined : chosen,
      [`${name}.page`]: undefined,
    });
  return (
    <nav class="pager" aria-label={`Pages of ${of}`}>
      <span class="muted" role="status">
        {number(first)}–{number(first + items.length - 1)} of {number(total)}
      </span>
      <select aria-label={`Rows of ${of}`} value={rows} onChange={(event) => setRows(event.currentTarget.value)}>
        {[...new Set([defaultRows, rows, ...ROW_CHOICES])]
          .sort((a, b) => a - b)
          .map((choice) => (
            <option key={choice} value={choice}>
              {number(choice)} per page
            </option>
          ))}
      </select>
      <span class="buttons">
        {button('First', 1)}
        {button('Previous', wanted - 1)}
        {button('Next', wanted + 1)}
        {button('Last', lastPage)}
      </span>
    </nav>
  );
}
