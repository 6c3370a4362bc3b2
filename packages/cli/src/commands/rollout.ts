import { shortId } from '@snapset/core/basics';
import type { RolloutOptions } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { ACT } from '../shared-flags';
import { count } from '../text';
import { WaveDisplay } from '../wave-display';

export function addRolloutCommand(program: Command, session: Session): void {
  define<[string, string], RolloutOptions>(program, session, {
    usage: 'rollout <url> <version>',
    summary: 'Take a channel to a published version in waves, and roll back if workers fail',
    flags: [
      ['--to <channel>', 'the channel to move (default: latest)'],
      ['--waves <sizes>', 'how many workers have it after each wave (default: 1,10%,50%,100%)'],
      ['--bake <duration>', 'how long each wave must run it and report well (default: 5m)'],
      ['--max-failures <n>', 'how many workers may fail, in all (default: 0)', 'integer'],
      ['--timeout <duration>', 'how long a worker has to take it up, or to report after the bake (default: 10m)'],
      ...ACT,
    ],
    examples: ['snapset rollout s3://data/ranker next --bake 2m    # after a publish with --channel next'],
    async action([url, version], flags) {
      const display = new WaveDisplay((line) => session.note(line));
      const onUpdate = session.quiet ? undefined : display.update;
      const result = await library()
        .rollout(url, version, { ...flags, signal: session.signal, onUpdate })
        .finally(() => display.close());
      session.warn([
        ...result.failures.map(({ worker, problem }) => `${worker} failed: ${problem}`),
        ...result.warnings,
      ]);
      session.result(result, ({ channel, version: id, changed, workers, released }) => [
        changed
          ? `Rolled out ${shortId(id)} to ${channel}: ${count(workers, 'worker')}`
          : `Unchanged: ${channel} has ${shortId(id)}`,
        released && `${shortId(released)} was published meanwhile, and is now live`,
      ]);
    },
  });
}
