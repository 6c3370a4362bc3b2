export interface Sample {
  /** A name that ends in `_total` is a counter's. */
  name: string;
  help: string;
  /** A sample with no value is left out, as is a label with none. */
  value: number | undefined;
  labels: Record<string, string | undefined>;
}

/** A sample in short. Its name lacks the prefix, and its labels those that it shares with others. */
export type Metric = [name: string, help: string, value: number | undefined, labels?: Sample['labels']];

export const PROMETHEUS_TYPE = 'text/plain; version=0.0.4; charset=utf-8';

export function samplesOf(prefix: string, metrics: Metric[], shared: Sample['labels']): Sample[] {
  return metrics.map(([name, help, value, own]) => ({
    name: prefix + name,
    help,
    value,
    labels: { ...shared, ...own },
  }));
}

export function prometheusText(samples: Sample[]): string {
  // All the samples of a metric have to stand together, under one heading.
  const textByName = new Map<string, string>();
  for (const { name, help, value, labels } of samples.filter((sample) => sample.value !== undefined)) {
    const heading = `# HELP ${name} ${help}\n# TYPE ${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}\n`;
    const pairs = Object.entries(labels).flatMap(([label, text]) =>
      text === undefined ? [] : `${label}="${escaped(text)}"`,
    );
    textByName.set(
      name,
      `${textByName.get(name) ?? heading}${name}${pairs.length > 0 ? `{${pairs.join(',')}}` : ''} ${value}\n`,
    );
  }
  return [...textByName.values()].join('');
}

export function timestampSeconds(time: string | undefined): number | undefined {
  return time === undefined ? undefined : Date.parse(time) / 1000;
}

/** It is never negative, even if the time is from a clock that runs ahead. */
export function secondsSince(time: string | undefined, now: number): number | undefined {
  return time === undefined ? undefined : Math.max(now - Date.parse(time), 0) / 1000;
}

function escaped(text: string): string {
  return text.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n');
}
