import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { Violation } from './world';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** The id of a flat tree, worked out from the format's description and not by snapset. */
export function idOf(files) {
  const records = Object.keys(files)
    .sort()
    .map((name) => `f\0${name}\0${files[name].length}\0${sha256(files[name])}\0`);
  return sha256(`snapset-listing-1\0${records.join('')}`);
}

export function readFlat(dir) {
  return Object.fromEntries(fs.readdirSync(dir).map((name) => [name, fs.readFileSync(`${dir}/${name}`)]));
}

export function demand(condition, message) {
  if (!condition) throw new Violation(message);
}

const tipId = (channel) => channel?.held?.prefix.slice(9, 73) ?? channel?.release.version;

/** Watches the true state of the store and of each folder, and throws when a promise is broken. */
export class Referee {
  manifest;
  /** By name. Every change to a channel carries its operation's name as `by`. */
  readonly operations = new Map();
  private readonly contents = new Map();
  private readonly releases = {};
  private readonly written = new Map();
  private readonly reached = new Map();

  constructor(private readonly store) {
    store.onWrite = (key, body) => {
      const prefix = key.split('/', 2).join('/');
      if (key === 'manifest.json') this.judgeSwap(JSON.parse(body));
      else if (body) this.written.set(prefix, [...(this.written.get(prefix) ?? []), key]);
      this.checkRetained();
    };
  }

  begin(name, details) {
    const operation = { name, ...details, landed: 0, tips: new Set([tipId(this.manifest?.channels[details.channel])]) };
    this.operations.set(name, operation);
    return operation;
  }

  /** Promise 2. It is checked again if a write lands after the operation has ended. */
  checkOutcome({ name, landed, result, error, tips, files }) {
    demand(landed <= 1, `${name} was applied ${landed} times`);
    if (result)
      demand(
        landed === Number(result.changed),
        `${name} reported changed=${result.changed}, and landed ${landed} times`,
      );
    // With lagging reads, "unchanged" is only as fresh as the manifest that was read.
    if (files && result?.changed === false && !this.store.injected.stale)
      demand(tips.has(result.version), `${name} reported a version that the channel did not have`);
    if (error && error.code !== 'outcome_unknown')
      demand(landed === 0, `${name} reported ${error.code}, and moved a channel`);
    demand(!['internal', 'disk'].includes(error?.code ?? (error && 'internal')), `${name} threw ${error?.stack}`);
  }

  /** Promises 1 and 4, for readers of `current`. */
  checkFolder(dir, channel) {
    if (!fs.lstatSync(`${dir}/current`, { throwIfNoEntry: false }))
      return demand(!this.reached.has(dir), `${dir} lost its version`);
    const id = fs.readlinkSync(`${dir}/current`).slice('versions/'.length);
    demand(
      fs.existsSync(`${dir}/current`) && idOf(readFlat(`${dir}/current`)) === id,
      'current is not one whole version',
    );
    this.checkForward(dir, channel, id);
  }

  /** A version may come again only as a later release. */
  checkForward(who, channel, id) {
    const sequence = this.releases[channel]?.indexOf(id, this.reached.get(who) ?? 0) ?? -1;
    demand(sequence >= 0, 'a consumer went back, or to a version that was never released');
    this.reached.set(who, sequence);
  }

  private judgeSwap(next) {
    const before = this.manifest;
    this.manifest = next;
    demand(next.revision === (before?.revision ?? 0) + 1, 'a revision was skipped or overwritten');
    const isAct = JSON.stringify(next.log) !== JSON.stringify(before?.log ?? []);
    for (const [name, channel] of Object.entries(next.channels)) {
      const { sequence, version } = channel.release;
      const earlier = before?.channels[name]?.release;
      const same = sequence === earlier?.sequence && version === earlier.version;
      // A collector, whatever its clock, leaves channels as they are.
      demand(isAct || isDeepStrictEqual(channel, before.channels[name]), `a collector changed the channel ${name}`);
      demand(
        same || (isAct && sequence > (earlier?.sequence ?? 0)),
        `the channel ${name} moved with no higher sequence number`,
      );
      this.releases[name] ??= [];
      this.releases[name][sequence] = version;
      for (const operation of this.operations.values())
        if (operation.channel === name) operation.tips.add(tipId(channel));
    }
    if (!isAct) return;
    const { by, version } = next.log.at(-1);
    const operation = this.operations.get(by);
    operation.landed++;
    if (operation.files) {
      const tip = tipId(before?.channels[operation.channel]);
      const files = { ...(operation.patch ? this.contents.get(tip) : {}), ...operation.files };
      demand(idOf(files) === version, `${by} committed other files than its own, or lost those under its patch`);
      demand(
        operation.expect === undefined || operation.expect === (tip ?? 'none'),
        `${by} committed against its expectation`,
      );
      this.contents.set(version, files);
    }
    this.checkOutcome(operation);
  }

  /** Promise 3. */
  private checkRetained() {
    for (const { prefix } of this.manifest?.versions ?? []) {
      for (const key of [`${prefix}/index`, ...(this.written.get(prefix) ?? [])])
        demand(this.store.at(key), 'a retained version has lost an object');
    }
  }
}
