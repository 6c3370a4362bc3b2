import { SnapsetError, sha256Hex } from '@snapset/core';
import { type Actor, EPOCH, MINUTE, SECOND, type World } from './world';

export const STORE_FAULTS = [
  'crash',
  'pause',
  'lost reply',
  'late write',
  'throttle',
  'corrupt',
  'truncate',
  'stale',
  'forge',
];
const RATE_FACTORS = { crash: 0.3, pause: 0.3, stale: 4 };
const STALENESS = 20 * SECOND;

const unreachable = (why) => new SnapsetError('unreachable', why, { hint: '' });

/** A store in which the seed decides how long each request takes, and what goes wrong with it. */
export class SimulatedStore {
  /** The chance of each fault at each request. */
  rates = {};
  /** Objects that are read too seldom for those chances: until the calm, half their reads are corrupt. */
  fragileKeys: Set<string> | undefined = new Set();
  /** Each of those is spoiled at most once. */
  spoilsOnce = false;
  /** How long a request for an object takes, beyond the usual. */
  slowObjectsMs = 0;
  /** The share of requests and replies that take seconds. */
  slowShare = 0.1;
  /** Requests for tags and the history are served at once and with no fault, so that they draw nothing from the seed. */
  areTagsAndHistoryInstant = true;
  /** Until then, every request is refused or gets no answer. */
  outage: { until: number; hangs: boolean } | undefined;
  /** Each key's states, oldest first. A deletion is a state with no body. */
  private readonly history = new Map();
  private readonly watchers = new Set();
  onWrite = (_key, _body, _actor) => {};

  constructor(
    private readonly world: World,
    readonly url = 'sim:',
  ) {}

  /** Each seed has only some of the faults, and some have none, so that a frequent one cannot mask a subtle one. */
  drawFaults(scale = 1) {
    const { random } = this.world;
    const share = random.pick([0, 0.3, 0.5, 0.5]);
    for (const fault of STORE_FAULTS)
      if (random.chance(share)) this.rates[fault] = random.pick([0.01, 0.03, 0.1]) * (RATE_FACTORS[fault] ?? 1) * scale;
  }

  /** What is stored now or, for a lagging replica, what was stored at `time`. */
  at(key, time = Number.POSITIVE_INFINITY) {
    const state = this.history.get(key)?.findLast(({ since }) => since <= time);
    return state?.body ? state : undefined;
  }

  /** Every state that a key has been in from `time` on. */
  statesSince(key, time) {
    return [this.at(key, time), ...(this.history.get(key) ?? []).filter(({ since }) => since > time)];
  }

  keys(time?) {
    return [...this.history.keys()].filter((key) => this.at(key, time));
  }

  clientFor(actor: Actor) {
    const request =
      (method, apply) =>
      (key, ...rest) =>
        this.request(actor, method, key, rest.at(-1), (time) => apply(time, key, ...rest));
    return {
      url: this.url,
      get: request('get', (time, key, options) => this.get(time, key, options)),
      list: request('list', (time, folder, options) => this.list(time, folder, options)),
      put: request('put', (_time, key, body, { condition, stamp }) => {
        if (condition && this.at(key)?.etag !== condition.etag) return 'conflict';
        return this.write(actor, key, Buffer.from(body), stamp);
      }),
      copy: request('copy', (time, from, to, { stamp }) =>
        this.at(from, time) ? this.write(actor, to, this.at(from, time).body, stamp) && 'copied' : 'missing',
      ),
      delete: request('delete', (_time, keys) => {
        for (const key of keys) if (this.at(key)) this.write(actor, key);
      }),
      // So that consumers react at once, and race with whatever follows a commit.
      watch: (_key, onChange) => {
        const watcher = { actor, onChange };
        this.watchers.add(watcher);
        return () => this.watchers.delete(watcher);
      },
    };
  }

  private request(actor, method, key, options, apply) {
    const { world } = this;
    const { random } = world;
    if (this.areTagsAndHistoryInstant && /^(history|tags)\//.test(`${key}`))
      return new Promise((resolve) => actor.dead || resolve(apply()));
    // No step depends on a controller's report, so it is dropped, and draws nothing from the seed either.
    if (`${key}`.startsWith('consumers/rollouts/'))
      return new Promise((resolve) => actor.dead || resolve(method === 'list' ? { objects: [] } : { etag: '' }));
    const isPoll = method === 'get' && key === 'manifest.json';
    const applies = (name) => name !== 'forge' || (isPoll && actor.trusting);
    const isSpoiled = method === 'get' && this.fragileKeys?.has(key) && random.chance(0.5);
    if (isSpoiled && this.spoilsOnce) this.fragileKeys.delete(key);
    const fault = isSpoiled
      ? 'corrupt'
      : STORE_FAULTS.find((name) => random.chance(this.rates[name] ?? 0) && applies(name));
    if (fault) world.count(fault);
    if (['stale', 'corrupt', 'truncate'].includes(fault)) actor.misled = true;
    const isObject = method === 'get' && `${key}`.startsWith('versions/');
    const latency = () =>
      1 +
      random.below(random.chance(this.slowShare) ? 3 * SECOND : 100) +
      (isObject ? random.below(this.slowObjectsMs) : 0);
    const label = `${actor.name} ${method} ${this.url}${key}${fault ? ` [${fault}]` : ''}`;
    const poll = { at: world.time, clock: actor.runtime.now(), endedAt: undefined };
    if (isPoll) actor.polls.push(poll);
    if (method === 'list' && key === 'versions/' && !options.cursor) actor.onCollect();
    return new Promise((resolve, reject) => {
      if (actor.dead) return;
      if (actor.outage?.until > world.time && (isObject || !actor.outage.objectsOnly)) return;
      if (this.outage?.until > world.time) {
        if (!this.outage.hangs) world.schedule(latency(), actor, () => reject(unreachable('outage')));
        return;
      }
      if (fault === 'pause') actor.pausedUntil = world.time + random.pick([10 * SECOND, MINUTE, 16 * MINUTE]);
      if (fault === 'crash') {
        actor.dead = true;
        actor.onCrash();
        if (random.chance(0.5)) return;
      }
      // A pause may fall before the request leaves the process, or while it is on its way.
      const sender = fault === 'pause' && random.chance(0.5) ? actor : undefined;
      world.schedule(latency() + (fault === 'late write' ? 15 * SECOND + random.below(MINUTE) : 0), sender, () => {
        const time = fault === 'stale' ? world.time - random.below(STALENESS) : undefined;
        const result = fault === 'throttle' ? undefined : (fault === 'forge' && this.forgery()) || apply(time);
        const spoiled = ['corrupt', 'truncate', 'forge'].includes(fault);
        const revision = isPoll && result?.body && !spoiled ? this.at(key, time).revision : undefined;
        world.note(`${label} -> ${typeof result === 'string' ? result : (revision ?? result?.etag ?? '')}`);
        if (result?.body && (fault === 'corrupt' || fault === 'truncate'))
          result.body = [damaged(result.body[0], fault, random)];
        const failed = fault === 'throttle' || fault === 'lost reply';
        if (fault === 'lost reply' && random.chance(0.3)) return;
        world.schedule(latency(), actor, () => {
          poll.endedAt = world.time;
          if (failed) return reject(unreachable(fault));
          if (revision && !options.signal.aborted) actor.revisionsRead.push(revision);
          resolve(result);
        });
      });
    });
  }

  /** Under their old signatures: a wave that takes in everyone, or else every channel moved to the oldest version. */
  private forgery() {
    const manifest = JSON.parse(this.at('manifest.json')?.body ?? '{}');
    if (!manifest.versions?.length) return undefined;
    const [{ id, prefix }] = manifest.versions;
    for (const { release, rollout } of Object.values(manifest.channels)) {
      if (rollout && !rollout.end) rollout.release.wave.bound = 'f'.repeat(12);
      else Object.assign(release, { version: id, prefix, sequence: release.sequence + 50, activateAt: undefined });
    }
    const body = Buffer.from(JSON.stringify(manifest));
    return { body: [body], offset: 0, size: body.length, etag: `forged ${sha256Hex(body).slice(0, 8)}` };
  }

  private get(time, key, { range, ifNoneMatch }) {
    const found = this.at(key, time);
    if (!found) return 'missing';
    if (found.etag === ifNoneMatch) return 'unchanged';
    const { body, etag, stamp } = found;
    return {
      body: [body.subarray(range?.start, range?.end)],
      offset: range?.start ?? 0,
      size: body.length,
      etag,
      stamp,
    };
  }

  private list(time, folder, { shallow, cursor = '' }) {
    const nameOf = (key) => (shallow && key.slice(0, key.indexOf('/', folder.length) + 1)) || key;
    const names = [
      ...new Set(
        this.keys(time)
          .filter((key) => key.startsWith(folder))
          .map(nameOf),
      ),
    ]
      .filter((name) => name > cursor)
      .sort();
    const page = names.slice(0, 5);
    return {
      objects: page.map((key) => {
        const found = this.at(key, time);
        return found
          ? { key, size: found.body.length, etag: found.etag, modifiedAt: EPOCH + found.since }
          : { key, size: 0 };
      }),
      cursor: names.length > page.length ? page.at(-1) : undefined,
    };
  }

  write(writer, key, body?, stamp?) {
    const etag = body && sha256Hex(body).slice(0, 8);
    const states = this.history.get(key) ?? [];
    const revision = key === 'manifest.json' ? JSON.parse(body).revision : undefined;
    states.push({ since: this.world.time, body, stamp, etag, revision });
    this.history.set(key, states);
    this.onWrite(key, body, writer);
    for (const { actor, onChange } of key === 'manifest.json' ? this.watchers : []) {
      if (this.world.random.chance(0.4)) this.world.schedule(this.world.random.below(200), actor, onChange);
    }
    return { etag };
  }
}

function damaged(bytes, fault, random) {
  const at = random.below(bytes.length);
  if (fault === 'truncate') return bytes.subarray(0, at);
  const copy = Buffer.from(bytes);
  copy[at] ^= 1 << random.below(8);
  return copy;
}
