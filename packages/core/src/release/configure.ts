import { invalidInput } from '../errors';
import type { Manifest } from '../format/manifest';
import { shapeOf } from '../input/option-shapes';
import { callOptions, type Duration, parseOptions } from '../input/options';
import type { Dataset } from '../manifest/dataset';
import { type JobInfo, jobOf, withJob } from '../manifest/job';
import { swapManifest } from '../manifest/swap';
import { JOB } from '../options';

export interface ConfigureOptions {
  // Generated from the table of options: JOB
  /** Whom to ask about the dataset, such as a team. The dataset remembers it, and empty text removes it. */
  owner?: string;
  /**
   * Count the dataset as overdue when no publish has run for this long. The dataset remembers it, and 0s removes
   * it.
   */
  dueEvery?: Duration;
  // End of the generated part.
  signal?: AbortSignal;
}

/** Unlike a publish, this does not count as a run of the job. */
export async function configure(dataset: Dataset, options: ConfigureOptions): Promise<JobInfo> {
  const { signal, ...job } = parseOptions({ ...shapeOf(JOB), signal: callOptions.signal }, options);
  if (job.owner === undefined && job.dueEvery === undefined)
    throw invalidInput('No setting was given', 'Give --owner or --due-every. `snapset status` shows their values.');
  dataset.objects.assertWritable();
  const change = (manifest: Manifest, now: number): Manifest | undefined => {
    const changed = withJob(manifest, now, job);
    return changed === manifest ? undefined : changed;
  };
  return jobOf(await swapManifest(dataset, change, { signal, repeatable: true }), dataset.runtime.now());
}
