const UNTRUSTED = 'ran an untrusted version';
const PASSED = 'passed a failed version';
const FAILED = 'failed a good version';

/** Each is a safeguard, the violation that its loss must cause, and edits: a file, its old text and its new text. */
// biome-ignore format: it is a table
export const FLEET_MUTANTS = [
  // Signing
  ['the signature of what waits', UNTRUSTED, 'manifest/signing.ts', 'if (!held || !release || !key) return true;', 'return true;'],
  ["a rollout's check of the stable release", UNTRUSTED, 'rollout/rollout.ts', 'if (needsSigning(manifest, act))', 'if (false)'],
  ["a rollback's check of its target", UNTRUSTED, 'release/rollback.ts', 'if (!isUnknown)', 'if (false)'],
  ["a patch's check of its base", UNTRUSTED, 'publish/commit.ts', 'if (!isNamed)', 'if (false)'],
  ["a pin's check of the live version", UNTRUSTED, 'release/release.ts', "assertHasSigned(manifest, version, act, `run ${commandHint('rollback'", "void (`run ${commandHint('rollback'"],
  ["a pin's check of the scheduled version", UNTRUSTED, 'release/release.ts', 'needsSigning(manifest, act) ? waiting :', 'false ? waiting :'],

  // Bad versions
  ['an error about the version', PASSED, 'rollout/classify.ts', 'if (facts.error !== undefined)', 'if (facts.error !== undefined && false)'],
  ['a death that a restart follows', PASSED, 'rollout/classify.ts', 'if (facts.cameBackFromDeath)', 'if (false)'],
  ['counting a lost worker', PASSED, 'rollout/classify.ts', 'if (facts.hasLostProcess)', 'if (false)'],
  ['probing until the rollout ends', PASSED, 'consume/plan/probation.ts', 'if (!settings.hasProbe) {', 'if (!settings.hasProbe || clock.elapsed > probation.endsAt) {'],
  ['a report that covers its folder', PASSED, 'consume/status.ts', 'if (others.length === 0) return first;', 'return first;'],
  ['trying the socket of another container', PASSED, 'local/processes.ts', "answers.set(token, answer ?? 'unknown');", ''],
  ['the rule on departures', 'passed a version that stops pods', 'rollout/evidence.ts', 'if (isDrivingWorkersAway(this.departures))', 'if (false)'],
  ['reporting a failed probe', 'passed a version that stops pods', 'consume/plan/rollout.ts', 'rollout.isProbeFailing = isProbeFailing || undefined', 'rollout.isProbeFailing = undefined'],
  ['waiting for a member to restart', 'passed a version that stops pods', 'rollout/evidence.ts', 'worker.isAwaited && worker.mayBeRestarting(moment)', 'false'],
  ['passing over an old copy of a report', 'passed a version that stops pods', 'rollout/tracked-worker.ts', 'if (report.copyOf !== undefined)', 'if (false)'],
  ['the look for a shared name', 'passed with a shared name', 'rollout/classify.ts', 'if (facts.sharesName)', 'if (false)', 'rollout/waves.ts', 'if (shared)', 'if (false)'],
  ['waiting for the gate', 'passed without the gate', 'rollout/controller.ts', "if (gate === 'running')", 'if (false)'],
  ["the gate's refusal", 'passed without the gate', 'rollout/controller.ts', "if (typeof outcome === 'object')", 'if (false)'],
  ["a count's list of members", 'wave too large', 'format/rollout.ts', '(members?.includes(own) ?? true)', 'true'],
  ['waiting for a fleet that is cut off', 'left a worker out', 'rollout/evidence.ts', ' && cutOff.length <= live', ''],

  // Good versions
  ['the grace of probes', FAILED, 'consume/plan/probation.ts', 'probation.failingSince + graceMs(state)', 'probation.failingSince'],
  ['the grace of a starting application', FAILED, 'consume/plan/probation.ts', 'hasPassedProbe || probeGraceMs === 0', 'true'],
  ['telling left from lost', FAILED, 'rollout/tracked-worker.ts', 'process.hasTakenUp && !process.report.stopped', '!process.report.stopped'],
  ['counting losses apart', FAILED, 'rollout/evidence.ts', 'this.terms.maxLost !== undefined', 'false'],
  ['the copy of a last report', FAILED, 'consume/reporter.ts', 'report.stopped && report.rollout?.hasTakenUp', 'false'],
  ['knowing that a process is gone', FAILED, 'local/processes.ts', "(this.answers.get(token) ?? 'unknown')", "'dead'"],
  ['asking which version an error is about', FAILED, 'consume/plan/rollout.ts', 'each.version === version && ', ''],

  // Going back
  ['the stable version for a new pod', 'new pod did not serve stable', 'consume/plan/candidates.ts', 'if (stable) fallBackOn(stable);', ''],
  ['going back to what passed', 'did not return to what passed', 'consume/plan/trials.ts', '[unpassed.previous, stable, ran]', '[ran]'],

  // Incidents
  ['refusing the version that is rolling out', 'shipped the candidate', 'release/rollback.ts', ': { version: namedVersion(manifest, now, act, settings.version)', ': { version: resolveVersion(manifest, settings.version, now)'],
  ['refusing a rollback just after an automatic one', 'went behind stable', 'release/rollback.ts', 'if (expect === undefined)', 'if (false)'],
  ['dropping a patch on what was rolled back', 'rolled-back files returned', 'manifest/withdrawals.ts', '...patchOf.slice(served + 1), ', ''],
].map(([safeguard, violation, ...edits]) => ({ safeguard, violation, edits, flags: ['--only', 'fleets'] }));
