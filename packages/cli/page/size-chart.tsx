import { shortId } from '@snapset/core/basics';
import type { LogEntry, VersionInfo } from '@snapset/snapset';
import type { JSX } from 'preact';
import { count, size } from '../src/text';
import { Ago, colourOf } from './parts';

const MAX_COLUMNS = 50;

interface Column {
  version: string;
  at: string;
  files: number;
  bytes: number;
  retained: boolean;
}

/** The retained versions, and the collected ones whose size the log still has. Oldest first. */
function columnsOf(versions: VersionInfo[], log: LogEntry[]): Column[] {
  const collected = log.flatMap(({ version, at, files = 0, bytes, retained }) =>
    retained || bytes === undefined ? [] : [{ version, at, files, bytes, retained }],
  );
  const kept = versions.map(({ version, createdAt: at, files, bytes }) => ({
    version,
    at,
    files,
    bytes,
    retained: true,
  }));
  return [...collected, ...kept].sort((a, b) => a.at.localeCompare(b.at)).slice(-MAX_COLUMNS);
}

interface Props {
  versions: VersionInfo[];
  log: LogEntry[];
  onPick(id: string): void;
}

export function SizeChart({ versions, log, onPick }: Props): JSX.Element {
  const columns = columnsOf(versions, log);
  const largest = Math.max(...columns.map(({ bytes }) => bytes), 1);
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
                disabled={!retained}
                title={label}
                aria-label={label}
                style={{ ...colourOf(version), height: `${(100 * bytes) / largest}%` }}
                onClick={() => onPick(version)}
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
