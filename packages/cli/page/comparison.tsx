import { shortId } from '@snapset/core/basics';
import type { VersionInfo } from '@snapset/snapset';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { printable, sentence, size } from '../src/text';
import type { Change, Changes } from '../src/ui/api';
import { useAnswer } from './ask';
import { Badge, number, Search, Text, type Tone } from './parts';

export interface Pair {
  from: string;
  to: string;
}

const KINDS: [Change['is'], Tone, string][] = [
  ['added', 'current', '+'],
  ['changed', 'behind', '~'],
  ['removed', 'failing', '−'],
];
/** With fewer changes than this, a search box is only in the way. */
const MANY_CHANGES = 8;

interface Props {
  versions: VersionInfo[];
  pair: Pair;
  setPair(pair: Pair): void;
}

export function Comparison({ versions, pair, setPair }: Props): JSX.Element {
  const [search, setSearch] = useState('');
  const { value, problem, isOutdated } = useAnswer<Changes>('diff', { ...pair, search });
  const choices = [...new Map(versions.map(({ version, message = '' }) => [version, message]))];
  const picker = (side: keyof Pair, label: string): JSX.Element => (
    <select
      aria-label={label}
      value={pair[side]}
      onChange={(event) => setPair({ ...pair, [side]: event.currentTarget.value })}
    >
      {choices.map(([id, message]) => (
        <option key={id} value={id}>
          {shortId(id)} {printable(message).slice(0, 40)}
        </option>
      ))}
    </select>
  );
  return (
    <div class="comparison">
      <h3>What changed</h3>
      <div class="tools">
        {picker('from', 'Compare from')} <span class="muted">→</span> {picker('to', 'Compare to')}
      </div>
      {problem && !isOutdated ? (
        <p class="notice failing">
          <Text>{sentence(problem)}</Text>
        </p>
      ) : (
        <div class={isOutdated ? 'outdated' : undefined}>
          {value ? <ChangeList {...value} search={search} setSearch={setSearch} /> : <p class="empty">Comparing…</p>}
        </div>
      )}
    </div>
  );
}

function ChangeList(props: Changes & { search: string; setSearch(text: string): void }): JSX.Element {
  const { counts, matches, changes, search, setSearch } = props;
  const total = counts.added + counts.changed + counts.removed;
  return (
    <>
      <div class="tools">
        {KINDS.map(([is, tone]) => (
          <Badge key={is} tone={counts[is] > 0 ? tone : 'plain'}>
            {number(counts[is])} {is}
          </Badge>
        ))}
        {(total > MANY_CHANGES || search !== '') && <Search label="Filter paths" value={search} onChange={setSearch} />}
      </div>
      <ul class="changes">
        {changes.map(({ is, path, bytesBefore, bytesAfter }) => {
          const [, tone, sign] = KINDS.find(([kind]) => kind === is) ?? [];
          return (
            <li key={path}>
              <span class={`sign ${tone}`} title={is}>
                {sign}
              </span>
              <code>
                <Text>{path}</Text>
              </code>
              <span class="muted">
                {[bytesBefore, bytesAfter].flatMap((bytes) => (bytes === undefined ? [] : size(bytes))).join(' → ')}
              </span>
            </li>
          );
        })}
        {matches > changes.length && (
          <li class="muted">And {number(matches - changes.length)} more; filter to find one.</li>
        )}
      </ul>
    </>
  );
}
