import { invalidInput, shortId } from '@snapset/core/basics';
import { ROLLOUT } from '@snapset/core/options';
import type { RolloutOptions, RolloutProgress } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { gateCommand } from '../gate-command';
import { library } from '../library';
import type { ParentGate } from '../parent-gate';
import type { Session } from '../session';
import { count } from '../text';
import { ASK_THE_PARENT } from '../variables';
import { WaveDisplay } from '../wave-display';

type RolloutFlags = Omit<RolloutOptions, 'gate'> & { gate?: string; commandTimeout?: string };

export function addRolloutCommand(program: Command, session: Session): void {
  define<[string, string], RolloutFlags>(program, session, {
    usage: 'rollout <url> <version>',
    summary: 'Take a channel to a published version in waves, and roll back if workers fail',
    options: ROLLOUT,
    examples: ['snapset rollout s3://data/ranker next --bake 2m    # after a publish with --channel next'],
    async action([url, version], { gate: gateText, commandTimeout, ...flags }) {
      // An empty command would pass every wave, and is most likely a variable that was not set.
      if (gateText?.trim() === '') throw invalidInput('--gate is empty', 'Give a command, or leave --gate out.');
      const parent = gateText === ASK_THE_PARENT ? parentGate(session) : undefined;
      const gate =
        parent?.ask ?? (gateText === undefined ? undefined : gateCommand(session, url, gateText, commandTimeout));
      const display = new WaveDisplay(session.streams.stderr, (line) => session.note(line));
      const warned = new Set<string>();
      const warnOnce = (warnings: string[]): void => {
        session.warn(warnings.filter((warning) => !warned.has(warning)));
        for (const warning of warnings) warned.add(warning);
      };
      const onUpdate = (progress: RolloutProgress): void => {
        // That a version has failed before is worth knowing at the start, and also if the rollout then fails.
        warnOnce(progress.warnings ?? []);
        if (!session.quiet) display.update(progress);
        session.callbacks.onUpdate?.(progress);
      };
      const result = await library()
        .rollout(url, version, { ...flags, gate, signal: session.signal, onUpdate })
        .finally(() => {
          display.close();
          parent?.close();
        });
      warnOnce([
        ...result.failures.map(({ worker, problem }) => `${worker} failed: ${problem}`),
        ...(result.lost ?? []).map(({ worker, problem }) => `${worker} was lost: ${problem}`),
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

/** If the parent goes away, the rollout stands still, as it does when this process is stopped. */
function parentGate(session: Session): ParentGate {
  session.json = true;
  return new (library().ParentGate)(
    session.streams.stdin,
    (message) => session.result(message, () => []),
    () => session.stop(),
  );
}
