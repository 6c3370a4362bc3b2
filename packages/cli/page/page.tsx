import { shortId } from '@snapset/core/basics';
import { type JSX, render } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { printable, sentence } from '../src/text';
import { type Address, OWN_DATASET, type Problem } from '../src/ui/api';
import { amend, useAddress } from './address';
import { Link } from './controls';
import { Dataset, SECTIONS } from './dataset';
import { keepFocus } from './focus';
import { Overview } from './overview';
import { Ago, Badge, Text } from './parts';
import { type Answer, useView } from './use-view';

const HEADLINES: Record<string, string> = {
  unreachable: 'The store is unreachable',
  slow: 'The store does not answer',
  access_denied: 'The store denies access',
  not_found: 'No dataset was found',
  invalid_input: 'This cannot be shown',
  gone: 'This page has lost its server',
  old: 'Catching up',
};

/**
 * What an address leaves out can come to mean something else: the newest version after a publish, or the overview
 * once there are datasets below. The page then stays on what is being read, and puts that into the address.
 */
function useSteadyView(address: Address): Answer {
  const shown = useRef<{ dataset?: string; implied: Address }>({ implied: {} });
  if (shown.current.dataset !== address.dataset) shown.current = { dataset: address.dataset, implied: {} };
  const { implied } = shown.current;
  const [, setAsked] = useState('');
  const dataset = address.dataset ?? implied.dataset;
  const answer = useView(
    { ...implied, ...address },
    (asked) => asked.dataset === dataset || (asked.dataset === undefined && implied.dataset !== undefined),
  );
  const { view, isOutdated } = answer;
  useEffect(() => {
    if (!view?.dataset || isOutdated) return;
    const { comparison, choices } = view.dataset;
    if (!address.dataset) implied.dataset = OWN_DATASET;
    if (!address.to && comparison) implied.to ??= shortId(comparison.to);
    setAsked(JSON.stringify(implied));
    if (!address.to && implied.to && !choices[0]?.version.startsWith(implied.to)) amend({ to: implied.to });
    if (!address.dataset && view.hasOverview) amend({ dataset: OWN_DATASET });
  }, [view]);
  return answer;
}

function Page(): JSX.Element {
  const address = useAddress();
  const { view, problem, isOutdated } = useSteadyView(address);
  const { url, readAt, dataset, overview } = view ?? {};
  // The way back leads to the search and the page that were left.
  const overviewAddress = useRef<Address>({});
  if (overview) overviewAddress.current = address;
  useEffect(() => {
    document.title = url ? `${printable(url)} · snapset` : 'snapset';
  }, [url]);
  const hasContent = Boolean(dataset ?? overview);
  const isBelow = address.dataset !== undefined && address.dataset !== OWN_DATASET;
  return (
    <>
      <div class="top">
        <header class="masthead">
          <img src="icon.svg" alt="" width="26" height="26" />
          <strong>snapset</strong>
          {(isBelow || (address.dataset && view?.hasOverview)) && (
            <Link to={overviewAddress.current}>
              <span aria-hidden="true">← </span>All datasets
            </Link>
          )}
          {dataset && (
            <nav class="sections" aria-label="Sections">
              {SECTIONS.map((name) => (
                <a key={name} href={`#${name.toLowerCase()}`}>
                  {name}
                </a>
              ))}
            </nav>
          )}
          <span class="aside" role="status">
            {problem ? <Badge tone="failing">Not live</Badge> : hasContent && <Badge tone="current">live</Badge>}
          </span>
        </header>
      </div>
      {problem && <Outage problem={problem} readAt={hasContent ? readAt : undefined} />}
      <main class={problem && 'not-live'} aria-busy={isOutdated} tabIndex={-1}>
        <h1 id="title" tabIndex={-1}>
          <Text>{url}</Text>
        </h1>
        {!hasContent && !problem && <p class="empty">Reading the store…</p>}
        {overview && <Overview overview={overview} />}
        {dataset && <Dataset key={url} dataset={dataset} />}
      </main>
    </>
  );
}

function Outage({ problem, readAt }: { problem: Problem; readAt: string | undefined }): JSX.Element {
  const isCalm = problem.code === 'old' || (problem.code === 'not_found' && !readAt);
  return (
    <p class={`outage notice ${isCalm ? 'behind' : 'failing'}`} role="alert">
      <strong>{HEADLINES[problem.code] ?? 'The store cannot be read'}.</strong> <Text>{sentence(problem)}</Text>{' '}
      {readAt && (
        <>
          This is the last known state, read <Ago at={readAt} />.
        </>
      )}
    </p>
  );
}

render(<Page />, document.body);
keepFocus();
