import type { JSX } from 'preact';
import { count } from '../src/text';
import type { DatasetDetails, Paged } from '../src/ui/api';
import { Pager } from './lists';
import { Ago, PartState, Section, Text } from './parts';

export function Drafts({ part }: { part: DatasetDetails['drafts'] }): JSX.Element {
  const drafts = part.value;
  return (
    <Section id="drafts" title="Drafts" aside={drafts?.total ? count(drafts.total, 'open draft') : undefined}>
      <PartState part={part} />
      {drafts?.total === 0 && <p class="muted">No draft is open.</p>}
      {drafts?.items.map(({ draft, channel, by, begunAt, expiresAt, parts }) => (
        <article key={draft} class="well" aria-label={`Draft ${draft}`}>
          <p>
            <code>{draft}</code> for <strong>{channel}</strong>
          </p>
          <p class="muted">
            Begun <Ago at={begunAt} /> by <Text>{by}</Text>; expires <Ago at={expiresAt} />
          </p>
          {parts ? <Parts parts={parts} /> : <p class="muted">Its parts cannot be listed.</p>}
        </article>
      ))}
      {drafts && <Pager of="drafts" list={drafts} />}
    </Section>
  );
}

function Parts({ parts }: { parts: Paged<string> }): JSX.Element {
  if (parts.total === 0) return <p class="muted">No parts yet</p>;
  return (
    <>
      <h3>{count(parts.total, 'part')}</h3>
      <ul class="parts" aria-label="Parts">
        {parts.items.map((name) => (
          <li key={name} class="label">
            <Text>{name}</Text>
          </li>
        ))}
      </ul>
      <Pager of="parts" list={parts} />
    </>
  );
}
