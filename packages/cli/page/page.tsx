import { type JSX, render } from 'preact';
import { useEffect } from 'preact/hooks';
import { sentence } from '../src/text';
import type { Overview, Problem } from '../src/ui/api';
import { useAnswer } from './ask';
import { Channels } from './channels';
import { Fleet } from './fleet';
import { Log } from './log';
import { Ago, Badge, Text } from './parts';
import { Rollout } from './rollout';
import { Versions } from './versions';

const SECTIONS = ['Channels', 'Fleet', 'Versions', 'Log'];

const HEADLINES: Record<string, string> = {
  unreachable: 'The store is unreachable',
  access_denied: 'The store denies access',
  not_found: 'There is no dataset here',
  gone: 'This page has lost its server',
};

function Page(): JSX.Element {
  const { value: overview, problem: ownProblem } = useAnswer<Overview>('overview', {}, 1000);
  const { url, status, readAt } = overview ?? {};
  const problem = ownProblem ?? overview?.problem;
  useEffect(() => {
    document.title = url ? `${url} · snapset` : 'snapset';
  }, [url]);
  return (
    <>
      <div class="top">
        <header class="masthead">
          <img src="icon.svg" alt="" width="26" height="26" />
          <strong>snapset</strong>
          <h1>
            <Text>{url}</Text>
          </h1>
          <nav>
            {SECTIONS.map((name) => (
              <a key={name} href={`#${name.toLowerCase()}`}>
                {name}
              </a>
            ))}
          </nav>
          {problem ? <Badge tone="failing">not live</Badge> : status && <Badge tone="current">live</Badge>}
        </header>
        {problem && <Outage problem={problem} readAt={readAt} />}
      </div>
      <main class={problem && 'outdated'}>
        {!status && !problem && <p class="empty">Reading the manifest…</p>}
        {overview && status && (
          <>
            {status.warnings?.map((warning) => (
              <p key={warning} class="notice stale">
                <Text>{warning}</Text>
              </p>
            ))}
            <Channels channels={status.channels} versions={status.versions} />
            {status.channels.map(
              ({ name, rollout }) => rollout && <Rollout key={name} channel={name} rollout={rollout} />,
            )}
            <Fleet fleet={overview.fleet} />
            <Versions status={status} log={overview.log} />
            <Log entries={overview.log} />
          </>
        )}
      </main>
    </>
  );
}

function Outage({ problem, readAt }: { problem: Problem; readAt: string | undefined }): JSX.Element {
  return (
    <p class="notice failing" role="alert">
      <strong>{HEADLINES[problem.code] ?? 'The dataset cannot be read'}.</strong> <Text>{sentence(problem)}</Text>{' '}
      {readAt && (
        <>
          What is shown was read <Ago at={readAt} />.
        </>
      )}
    </p>
  );
}

render(<Page />, document.body);
