// The small pieces that every section is made of.
import { shortId } from '@snapset/core/basics';
import { type ComponentChildren, type CSSProperties, Fragment, type JSX } from 'preact';
import { printable, sentence } from '../src/text';
import type { Part, StateCounts } from '../src/ui/api';
import { now } from './clock';

/** Users' text. It cannot reorder what stands around it, or hide a character. */
export function Text({ children }: { children: string | undefined }): JSX.Element {
  return <bdi>{printable(children ?? '')}</bdi>;
}

/** A version has the same colour wherever it is shown. */
export function colourOf(id: string): CSSProperties {
  return { '--hue': Number.parseInt(id.slice(0, 4), 16) % 360 };
}

export function Version({ id }: { id: string | undefined }): JSX.Element {
  if (!id) return <span class="muted">no version</span>;
  return (
    <code class="version" style={colourOf(id)} title={id}>
      {shortId(id)}
    </code>
  );
}

export type Tone = 'current' | 'behind' | 'failing' | 'stale' | 'stopped' | 'plain';

export function Badge({ tone, children }: { tone: Tone; children: ComponentChildren }): JSX.Element {
  return <span class={`badge ${tone}`}>{children}</span>;
}

/** Side by side, each as wide as its share. Even one worker in thousands can be seen. */
export function Bar({ parts }: { parts: [tone: Tone, amount: number][] }): JSX.Element {
  return (
    <span class="bar" aria-hidden="true">
      {parts
        .filter(([, amount]) => amount > 0)
        .map(([tone, amount]) => (
          <span key={tone} class={tone} style={{ flexGrow: amount }} title={`${number(amount)} ${tone}`} />
        ))}
    </span>
  );
}

export function number(amount: number): string {
  return amount.toLocaleString('en-US');
}

const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
] as const;
const relative = new Intl.RelativeTimeFormat('en', { style: 'narrow' });

export function Ago({ at }: { at: string }): JSX.Element {
  const seconds = (Date.parse(at) - now()) / 1000;
  const [unit, length] = UNITS.find(([, each]) => Math.abs(seconds) >= each) ?? [];
  return (
    <time dateTime={at} title={new Date(at).toLocaleString()}>
      {unit && length ? relative.format(Math.trunc(seconds / length), unit) : 'just now'}
    </time>
  );
}

export function Labels({ labels = {} }: { labels?: Record<string, string> }): JSX.Element {
  return (
    <>
      {Object.entries(labels).map(([key, value]) => (
        <Fragment key={key}>
          <span class="label">
            <Text>{key}</Text>=<Text>{value}</Text>
          </span>{' '}
        </Fragment>
      ))}
    </>
  );
}

/** The states that are not well, in words, since a bar cannot show a few workers beside thousands. */
export function Troubles({ states }: { states: StateCounts }): JSX.Element {
  return (
    <>
      {(['failing', 'stale', 'behind'] as const)
        .filter((state) => states[state] > 0)
        .map((state) => (
          <Fragment key={state}>
            <Badge tone={state}>
              {number(states[state])} {state}
            </Badge>{' '}
          </Fragment>
        ))}
    </>
  );
}

export function StateBar({ states }: { states: StateCounts }): JSX.Element {
  return <Bar parts={(['current', 'behind', 'failing', 'stale'] as const).map((state) => [state, states[state]])} />;
}

export function liveIn({ current, behind, failing }: StateCounts): number {
  return current + behind + failing;
}

export function Notice({ tone, children }: { tone: Tone; children: ComponentChildren }): JSX.Element {
  return <p class={`notice ${tone}`}>{children}</p>;
}

/** Says that a part is still being read, or why it could not be. */
export function PartState({ part: { value, problem } }: { part: Part<unknown> }): JSX.Element | null {
  if (!problem) return value ? null : <p class="muted">Reading…</p>;
  if (problem.code === 'old') return <p class="muted">Reading again…</p>;
  return (
    <Notice tone={['unsupported', 'not_found'].includes(problem.code) ? 'plain' : 'stale'}>
      <Text>{sentence(problem)}</Text> {value !== undefined && 'This is the last known state.'}
    </Notice>
  );
}

interface SectionProps {
  id: string;
  title: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Section({ id, title, aside, children }: SectionProps): JSX.Element {
  return (
    <section id={id} class="card" aria-label={title} tabIndex={-1}>
      <header>
        <h2>{title}</h2>
        <span class="muted aside">{aside}</span>
      </header>
      {children}
    </section>
  );
}
