import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { duration } from '../src/text';
import type { DatasetDetails } from '../src/ui/api';
import { Channels } from './channels';
import { Drafts } from './drafts';
import { Fleet } from './fleet';
import { History } from './history';
import { Mirrors } from './mirrors';
import { Ago, Badge, Notice, Text } from './parts';
import { Rollout } from './rollout';
import { Tags } from './tags';
import { Versions } from './versions';

export const SECTIONS = ['Channels', 'Fleet', 'Versions', 'History', 'Tags', 'Drafts', 'Mirrors'];

export function Dataset({ dataset }: { dataset: DatasetDetails }): JSX.Element {
  const { channels, mirrorOf, warnings = [] } = dataset;
  // The browser looked for the section before it was there.
  useEffect(() => document.getElementById(location.hash.slice(1))?.scrollIntoView(), []);
  return (
    <>
      <Ownership dataset={dataset} />
      {mirrorOf && (
        <Notice tone="behind">
          This is a read-only mirror of <Text>{mirrorOf.url}</Text>. It last changed <Ago at={mirrorOf.mirroredAt} />.
        </Notice>
      )}
      {warnings.map((warning) => (
        <Notice key={warning} tone="stale">
          <Text>{warning}</Text>
        </Notice>
      ))}
      <Channels channels={channels} />
      {channels.map(
        ({ name, rollout }) =>
          rollout && <Rollout key={name} channel={name} rollout={rollout} isMirrored={mirrorOf !== undefined} />,
      )}
      <Fleet part={dataset.fleet} />
      <Versions dataset={dataset} />
      <History part={dataset.history} />
      <Tags part={dataset.tags} />
      <div class="columns cards">
        <Drafts part={dataset.drafts} />
        <Mirrors part={dataset.mirrors} />
      </div>
    </>
  );
}

function Ownership({
  dataset: { owner, dueEveryMs, lastRunAt, overdue },
}: {
  dataset: DatasetDetails;
}): JSX.Element | null {
  if (!owner && !dueEveryMs) return null;
  return (
    <p class="facts">
      {owner && (
        <span>
          <span class="muted">Owner</span> <Text>{owner}</Text>
        </span>
      )}{' '}
      {dueEveryMs && (
        <span>
          <span class="muted">Due every</span> {duration(dueEveryMs)}
        </span>
      )}{' '}
      {dueEveryMs && lastRunAt && (
        <span>
          <span class="muted">Last run</span> <Ago at={lastRunAt} />
        </span>
      )}{' '}
      {overdue && <Badge tone="failing">overdue</Badge>}
    </p>
  );
}
