import { once } from 'node:events';
import { inspect } from 'node:util';
import { redact } from '@snapset/core/basics';
import type { CallOptions, SnapsetError, SourceItem, Validator } from '@snapset/snapset';
import type { HookEnvironment } from './hook-environment';
import { ProgressDisplay } from './progress';
import type { Streams } from './streams';
import { errorFields, printable, sentence, toJson } from './text';

/** What a call from Python has in place of flags, since a command line cannot carry it. */
export interface Callbacks extends Pick<CallOptions, 'onProgress'> {
  onUpdate?(progress: object): void;
  validate?: Validator;
  source?: AsyncIterable<SourceItem>;
}

/** One run of a command: its streams, its stop and its exit code. All text leaves through here. */
export class Session {
  exitCode = 0;
  interruptCode = 1;
  json = false;
  /** Why the command failed, if it did. */
  error: SnapsetError | undefined;
  quiet = false;
  /** The command was asked a question, so even `--quiet` prints its result. */
  answers = false;
  /** Set once a command has begun a JSON value of its own, so that an error does not add a second. */
  printedJson = false;
  /** Set once the command's dataset is known, which is before any hook runs. */
  hookEnvironment: HookEnvironment | undefined;
  private readonly controller = new AbortController();
  private readonly progress: ProgressDisplay;

  constructor(
    readonly streams: Streams,
    readonly callbacks: Callbacks = {},
  ) {
    this.progress = new ProgressDisplay(streams.stderr);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  get call(): Required<CallOptions> {
    const show = this.quiet ? () => {} : this.progress.update;
    return { signal: this.signal, onProgress: this.callbacks.onProgress ?? show };
  }

  /** Prints to stdout: the value with `--json`, and otherwise its lines. */
  result<T>(value: T, lines: (value: T) => (string | undefined | false)[]): void {
    this.progress.clear();
    if (this.quiet && !this.json && !this.answers) return;
    const text = this.json
      ? [toJson(value)]
      : lines(value)
          .filter((line) => typeof line === 'string')
          .map(printable);
    if (text.length > 0) this.streams.stdout.write(`${text.join('\n')}\n`);
  }

  /** Prints to stderr, unless `--quiet` was given. */
  note(line: string): void {
    if (!this.quiet) this.log(line);
  }

  /** Prints to stderr. */
  log(line: string): void {
    this.progress.clear();
    this.streams.stderr.write(`${printable(line)}\n`);
  }

  listening(url: string): void {
    const line = `Listening on ${url}`;
    if (this.json || this.answers) this.result({ type: 'listening', at: new Date().toISOString(), url }, () => [line]);
    else this.note(line);
  }

  /** Stops the command, as the first signal does. */
  stop(): void {
    this.controller.abort();
  }

  /** Resolves at the first signal. */
  async untilStopped(): Promise<void> {
    if (!this.signal.aborted) await once(this.signal, 'abort');
  }

  warn(warnings: string[]): void {
    for (const warning of warnings) this.log(`snapset: warning: ${warning}`);
  }

  failure(error: SnapsetError): void {
    this.error = error;
    // The library names an option as a program would write it.
    const asTyped = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    this.log(
      `snapset: ${sentence(error).replace(/(?<=^Invalid )(?!(?:path|dir|name|labels|options):)\w+(?=:)/, asTyped)}`,
    );
    if (process.env.SNAPSET_DEBUG) for (const line of redact(inspect(error)).split('\n')) this.log(line);
    if (this.json && !this.printedJson) this.result({ error: errorFields(error) }, () => []);
  }

  close(): void {
    this.progress.clear();
  }
}
