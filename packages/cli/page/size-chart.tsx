import { shortId } from '@snapset/core/basics';
import type { JSX } from 'preact';
import { count, size } from '../src/text';
import type { VersionSize } from '../src/ui/api';
import { Ago, colourOf } from './parts';

interface Props {
  columns: VersionSize[];
  onPick(id: string): void;
}

export function SizeChart({ columns, onPick }: Props): JSX.Element {
  const largest = Math.max(...columns.map(({ bytes }) => bytes), 2);
  const first = columns[0];
  const last = columns.at(-1);
  return (
    <figure>
      <h3>Size over time</h3>
      <div class="chart">
        <div class="axis muted">
          <span>{size(largest)}</span>
          <span>{size(largest / 2)}</span>
          <span>0</span>
        </div>
        <div class="plot">
          {columns.map(({ version, at, files, bytes, retained }) => {
            const label = `${shortId(version)}: ${size(bytes)} in ${count(files, 'file')}, ${new Date(at).toLocaleString()}`;
            return (
              <button
                key={`${version} ${at}`}
                type="button"
                aria-disabled={!retained}
                tabIndex={retained ? 0 : -1}
                title={label}
                aria-label={label}
                style={{ ...colourOf(version), height: `${(100 * bytes) / largest}%` }}
                onClick={() => retained && onPick(version)}
              />
            );
          })}
        </div>
        <figcaption class="muted">
          {first && <Ago at={first.at} />}
          {columns.some(({ retained }) => !retained) && <span>grey ones have been collected</span>}
          {last && last !== first && <Ago at={last.at} />}
        </figcaption>
      </div>
    </figure>
  );
}
