import type { Progress } from '@snapset/snapset';
import type { SingleBar } from 'cli-progress';
import { type ErrorStream, isTerminal } from './streams';
import { size, timeLeft } from './text';

const PLAIN_LINE_EVERY_MS = 2000;

const LABELS: Record<Progress['phase'], string> = {
  scan: 'Scanning',
  upload: 'Uploading',
  download: 'Downloading',
  verify: 'Verifying',
};

/** A bar on a terminal; on a pipe, a plain line every few seconds of a phase that takes that long. */
export class ProgressDisplay {
  private phase: { name: Progress['phase']; startedAt: number; shownAt: number; bytes: number } | undefined;
  private bar: SingleBar | undefined;

  /** With a name, it is one of several, and so prints only lines. */
  constructor(
    private readonly stream: ErrorStream,
    private readonly name?: string,
  ) {}

  readonly update = ({ phase: name, bytes, totalBytes }: Progress): void => {
    const now = performance.now();
    if (this.phase?.name !== name || bytes < this.phase.bytes) {
      this.clear();
      this.phase = { name, startedAt: now, shownAt: now, bytes };
    }
    const { phase } = this;
    phase.bytes = bytes;
    const describe = (): string => describeProgress(phase.bytes, totalBytes, performance.now() - phase.startedAt);
    if (bytes >= totalBytes) this.clear();
    else if (isTerminal(this.stream) && this.name === undefined) {
      this.bar ??= startBar(LABELS[name], totalBytes, describe);
      this.bar.update(bytes);
    } else if (now - phase.shownAt >= PLAIN_LINE_EVERY_MS) {
      phase.shownAt = now;
      this.stream.write(`${this.name === undefined ? '' : `${this.name}: `}${LABELS[name]} ${describe()}\n`);
    }
  };

  /** Takes the bar off the screen, so that a line can be printed. The next update brings it back. */
  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}

function startBar(label: string, total: number, describe: () => string): SingleBar {
  // The library for bars is loaded here, because only a terminal needs it.
  const cliProgress = require('cli-progress') as typeof import('cli-progress');
  const bar = new cliProgress.SingleBar({
    barsize: 20,
    clearOnComplete: true,
    // Wrapping stays on, so that a kill cannot leave the terminal without it.
    linewrap: true,
    gracefulExit: false,
    format: (options, { progress }) =>
      `${label.padEnd(11)} [${cliProgress.Format.BarFormat(progress, options)}] ${describe()}`,
  });
  bar.start(total, 0);
  return bar;
}

function describeProgress(bytes: number, total: number, elapsedMs: number): string {
  const done = `${size(bytes)} of ${size(total)}`;
  if (bytes === 0) return done;
  const rate = bytes / (elapsedMs / 1000);
  return `${done}, ${size(rate)}/s, ${timeLeft((1000 * (total - bytes)) / rate)} left`;
}
