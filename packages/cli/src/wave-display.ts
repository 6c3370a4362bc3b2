import { shortId } from '@snapset/core/basics';
import type { RolloutProgress } from '@snapset/snapset';
import { type ErrorStream, isTerminal } from './streams';
import { count, timeLeft } from './text';

const BAR_WIDTH = 20;
/** On a pipe, the count of a large wave is worth a line only so often. */
const PLAIN_LINE_EVERY_MS = 5000;

const STAGES: Record<RolloutProgress['stage'], string> = {
  updating: 'updating',
  baking: 'baking',
  confirming: 'waiting for reports after the bake',
  passed: 'passed',
  failed: 'failed; rolling back',
  pinned: 'the channel is pinned; waiting for unpin',
  'no workers': 'waiting for a live worker',
  unreachable: 'the store is unreachable; trying again',
};

/** One line for each wave. On a terminal the current one is drawn again in place; on a pipe, news is a new line. */
export class WaveDisplay {
  private shown: (RolloutProgress & { at: number }) | undefined;

  constructor(
    private readonly stream: ErrorStream,
    private readonly print: (line: string) => void,
  ) {}

  readonly update = (progress: RolloutProgress): void => {
    const { shown } = this;
    const { channel, version, waves, wave, stage, ready, failed, lost, atGate } = progress;
    const at = performance.now();
    if (!shown) this.print(`Rolling out ${shortId(version)} to ${channel}, in waves of ${waves.join(', ')}`);
    if (isTerminal(this.stream)) {
      // The gate prints below the line, which therefore must not be drawn again meanwhile.
      if (atGate && shown?.atGate) return;
      // A line that wrapped could not be drawn over.
      const line = describe(progress, true).slice(0, (this.stream.columns || 80) - 1);
      const start = shown && shown.wave !== wave && !shown.atGate ? '\n' : '\r';
      this.stream.write(`${start}${line}\x1b[K${atGate ? '\n' : ''}`);
    } else {
      const isNews =
        shown?.wave !== wave ||
        shown.stage !== stage ||
        shown.failed !== failed ||
        shown.lost !== lost ||
        shown.atGate !== atGate;
      if (!isNews && (shown.ready === ready || at - shown.at < PLAIN_LINE_EVERY_MS)) return;
      this.print(describe(progress, false));
    }
    this.shown = { ...progress, at };
  };

  close(): void {
    if (this.shown && !this.shown.atGate && isTerminal(this.stream)) this.stream.write('\n');
  }
}

function describe(
  { wave, waves, stage, workers, ready, failed, lost = 0, atGate, bakeLeftMs }: RolloutProgress,
  withBar: boolean,
): string {
  const filled = workers === 0 ? 0 : Math.floor((BAR_WIDTH * ready) / workers);
  const name = `Wave ${wave} of ${waves.length}`;
  const head = withBar ? `${name} [${'█'.repeat(filled).padEnd(BAR_WIDTH, '░')}]` : `${name} (${waves[wave - 1]}):`;
  const stageText = atGate && stage === 'confirming' ? 'waiting for the gate' : STAGES[stage];
  const parts = [
    workers > 0 && `${ready} of ${count(workers, 'worker')}`,
    failed > 0 && `${failed} failed`,
    lost > 0 && `${lost} lost`,
    stage === 'failed' && failed > 0 ? 'rolling back' : stageText,
    stage === 'baking' && `${timeLeft(bakeLeftMs ?? 0)} left`,
  ];
  return `${head} ${parts.filter(Boolean).join(', ')}`;
}
