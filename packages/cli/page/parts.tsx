// The small pieces that every section is made of.
import { shortId } from '@snapset/core/basics';
import type { ComponentChildren, CSSProperties, JSX } from 'preact';
import { printable } from '../src/text';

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
    <div class="bar">
      {parts
        .filter(([, amount]) => amount > 0)
        .map(([tone, amount]) => (
          <span key={tone} class={tone} style={{ flexGrow: amount }} title={`${number(amount)} ${tone}`} />
        ))}
    </div>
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
  const seconds = (Date.parse(at) - Date.now()) / 1000;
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
        <span key={key} class="label">
          <Text>{key}</Text>=<Text>{value}</Text>
        </span>
      ))}
    </>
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
    <section id={id} aria-label={title}>
      <header>
        <h2>{title}</h2>
        <span class="muted">{aside}</span>
      </header>
      {children}
    </section>
  );
}

export function Table({ head, children }: { head: string[]; children: ComponentChildren }): JSX.Element {
  return (
    <div class="scroll">
      <table>
        <thead>
          <tr>
            {head.map((title) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

export function Search({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(text: string): void;
}): JSX.Element {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={value}
      maxLength={1000}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}
