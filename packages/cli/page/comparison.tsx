import { shortId } from '@snapset/core/basics';
import type { JSX } from 'preact';
import { printable, size } from '../src/text';
import { type Address, CHANGE_KINDS, type Change, type Comparison as Data, type DatasetDetails } from '../src/ui/api';
import { change, currentAddress } from './address';
import { Search } from './controls';
import { Pager } from './lists';
import { number, PartState, Text, type Tone } from './parts';

const LOOKS: Record<Change['is'], [Tone, sign: string]> = {
  added: ['current', '+'],
  changed: ['behind', '~'],
  removed: ['failing', '−'],
};

/** The address of a version's changes, against the one before unless `from` is given. */
export function comparing(to: string, from?: string): Address {
  return { from: from && shortId(from), to: shortId(to), kind: undefined, path: undefined, 'changes.page': undefined };
}

export function Comparison({
  comparison: answer,
  choices,
}: { comparison: Data } & Pick<DatasetDetails, 'choices'>): JSX.Element {
  const address = currentAddress();
  const { asked } = answer;
  // The changes of one pair must not stand under the names of another, while that is being asked for.
  const isAnswered = address.from === asked.from && (address.to ?? asked.to) === asked.to;
  const comparison: Data = isAnswered ? answer : { asked, from: address.from, to: address.to ?? answer.to };
  const { value } = comparison;
  const whole = (start: string): string => choices.find(({ version }) => version.startsWith(start))?.version ?? start;
  const from = comparison.from && whole(comparison.from);
  const to = whole(comparison.to);
  const newest = choices[0]?.version;
  const options = (chosen: string | undefined): JSX.Element[] => {
    const isListed = !chosen || choices.some(({ version }) => version === chosen);
    return [...choices, ...(isListed ? [] : [{ version: chosen, message: '(not retained)' }])].map(
      ({ version, message = '' }) => (
        <option key={version} value={version}>
          {printable(`${shortId(version)} ${message}`)}
        </option>
      ),
    );
  };
  const pickTo = (id: string): void => change(comparing(id, id === from ? undefined : from));
  return (
    <section id="comparison" class="comparison stack" aria-label="What changed" tabIndex={-1}>
      <header>
        <h3>What changed</h3>
        {newest && newest !== to && (
          <button type="button" class="link aside" onClick={() => change(comparing(newest))}>
            Show the newest version
          </button>
        )}
      </header>
      <div class="tools pair">
        <select
          aria-label="Compare from"
          value={from ?? ''}
          onChange={(event) => change(comparing(to, event.currentTarget.value))}
        >
          <option value="">{value && !from ? 'Nothing (no earlier version)' : 'The version before'}</option>
          {options(from)}
        </select>
        <span class="muted">→</span>
        <select aria-label="Compare to" value={to} onChange={(event) => pickTo(event.currentTarget.value)}>
          {options(to)}
        </select>
      </div>
      <PartState part={comparison} />
      {value && <Changes {...value} pair={{ to: address.to ?? shortId(to) }} />}
    </section>
  );
}

/** A filter or a page means something only for this `pair`, so that goes into the address with it. */
function Changes({ counts, changes, pair }: NonNullable<Data['value']> & { pair: Address }): JSX.Element {
  const { kind } = currentAddress();
  const isSame = CHANGE_KINDS.every((is) => counts[is] === 0);
  return (
    <>
      <div class="tools">
        {CHANGE_KINDS.map((is) => (
          <button
            key={is}
            type="button"
            class={`badge ${counts[is] > 0 ? LOOKS[is][0] : 'plain'}`}
            aria-pressed={kind === is}
            onClick={() => change({ ...pair, kind: kind === is ? undefined : is, 'changes.page': undefined })}
          >
            {number(counts[is])} {is}
          </button>
        ))}
        <Search label="Filter paths" field="path" list="changes" also={pair} />
      </div>
      {changes.total === 0 && <p class="muted">{isSame ? 'The two have the same files.' : 'No change matches.'}</p>}
      <ul class="changes" aria-label="Changes">
        {changes.items.map(({ is, path, bytesBefore, bytesAfter }) => (
          <li key={`${is} ${path}`}>
            <span class={`sign ${LOOKS[is][0]}`} role="img" aria-label={is} title={is}>
              {LOOKS[is][1]}
            </span>
            <code>
              <Text>{path}</Text>
            </code>
            <span class="muted">
              {[bytesBefore, bytesAfter].flatMap((bytes) => (bytes === undefined ? [] : size(bytes))).join(' → ')}
            </span>
          </li>
        ))}
      </ul>
      <Pager of="changes" list={changes} also={pair} />
    </>
  );
}
