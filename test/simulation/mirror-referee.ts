import { isDeepStrictEqual } from 'node:util';
import { decodeIndex } from '../../packages/core/src/format/decode-index';
import type { SimulatedStore } from './store';
import { sha256 } from './trees';
import { demand, type World } from './world';

const jsonAt = (store, key) => store.at(key) && JSON.parse(store.at(key).body);
const recordsOf = (store, pattern) =>
  store
    .keys()
    .filter((key) => pattern.test(key))
    .sort()
    .map((key) => jsonAt(store, key));
const tagsOf = (store) => recordsOf(store, /^tags\/[^/]+\/tag\.json$/);
const folderOf = ({ name, copy }) => `tags/${name}/${copy}/`;
export const manifestOf = (store) => jsonAt(store, 'manifest.json');

/** Watches every write and deletion at an origin and its mirror. The origin's channels have a referee of their own. */
export class MirrorReferee {
  /** The mirror's manifest before the write that is being judged. */
  private mirrored;
  /** Each manifest that the origin has had, by revision. */
  private readonly revisions = new Map();
  /** The objects that an index lists, by its hash. */
  private readonly indexes = new Map();

  constructor(
    private readonly world: World,
    private readonly origin: SimulatedStore,
    private readonly mirror: SimulatedStore,
  ) {
    const judgeChannels = origin.onWrite;
    origin.onWrite = (key, body, writer) => {
      judgeChannels(key, body, writer);
      if (key === 'manifest.json') this.revisions.set(manifestOf(origin).revision, manifestOf(origin));
      if (body && key.endsWith('/index')) this.learnIndex(body);
      this.checkTags(origin, 'broken tag at the origin', writer);
    };
    mirror.onWrite = (key, _body, writer) => {
      if (key === 'manifest.json') this.judgeSwap(manifestOf(mirror), writer);
      for (const version of this.mirrored?.versions ?? [])
        this.checkWhole(mirror, '', version, 'broken mirror', writer);
      this.checkTags(mirror, 'broken tag in the mirror', writer);
    };
  }

  /** Once nothing is under way, and the origin has been collected and mirrored. */
  checkEqual() {
    const { origin, mirror } = this;
    const { channels, versions, log, lastLogNumber } = manifestOf(origin);
    for (const [name, value] of Object.entries({ channels, versions, log }))
      demand(isDeepStrictEqual(this.mirrored[name], value), 'mirror differs', `the mirror has other ${name}`);
    const tags = tagsOf(origin);
    demand(isDeepStrictEqual(tagsOf(mirror), tags), 'mirror differs', 'the mirror has other tags');
    const ofTags = tags.flatMap((tag) => [
      `tags/${tag.name}/tag.json`,
      ...this.objectsOf(folderOf(tag), tag.version).map(({ key }) => key),
    ]);
    const isWanted = (key) => (key.startsWith('tags/') ? ofTags.includes(key) : origin.at(key));
    const extra = mirror.keys().filter((key) => !isWanted(key));
    demand(extra.length === 0, 'garbage in the mirror', `left: ${extra}`);
    for (const store of [origin, mirror]) {
      const entries = recordsOf(store, /^history\//).map(({ entry }) => entry);
      const numbers = entries.map(({ number }) => number);
      demand(numbers.length === lastLogNumber, 'gap in the history', `${store.url} has ${numbers} of ${lastLogNumber}`);
      demand(isDeepStrictEqual(entries, log), 'wrong history', `the history of ${store.url} is not its log`);
    }
  }

  private judgeSwap(next, writer) {
    const before = this.mirrored;
    this.mirrored = next;
    const sequenceOf = (manifest, name) => manifest.channels[name]?.release.sequence ?? 0;
    const goesBack =
      before &&
      (next.revision < before.revision ||
        Object.keys(before.channels).some((name) => sequenceOf(next, name) < sequenceOf(before, name)));
    demand(!goesBack, 'mirror went back', `${writer.name} wrote revision ${next.revision} over ${before?.revision}`);
    if (!next.mirror)
      return demand(manifestOf(this.origin).mirror, 'two writable copies', `${writer.name} left the origin writable`);
    demand(!before || before.mirror, 'mirror went back', `${writer.name} undid a take-over`);
    const isFaithful = isDeepStrictEqual(next.channels, this.revisions.get(next.mirror.revision)?.channels);
    demand(isFaithful, 'mirror differs', `${writer.name} wrote channels that the origin did not have`);
    this.world.count('mirrored');
    for (const { layout, lenders } of next.versions) {
      this.world.count(`mirrored ${layout}`);
      if (lenders) this.world.count('mirrored lender');
    }
  }

  private checkTags(store, kind, writer) {
    for (const tag of tagsOf(store)) {
      this.checkWhole(store, folderOf(tag), tag.version, kind, writer);
      if (store === this.mirror) this.world.count('mirrored tag');
    }
  }

  private checkWhole(store, folder, version, kind, writer) {
    for (const { key, hash } of this.objectsOf(folder, version))
      demand(
        store.at(key) && hash.startsWith(store.at(key).etag),
        kind,
        `after a write by ${writer.name}, ${key} is missing or damaged`,
      );
  }

  /** What a reader of the version needs, in `folder`. */
  private objectsOf(folder, { prefix, index }) {
    const objects = this.indexes.get(index.sha256);
    demand(objects, 'wrong record', `${folder}${prefix} is said to have an index that nobody wrote`);
    return [{ name: 'index', ...index }, ...objects].map(({ name, sha256: hash, lender = prefix }) => ({
      key: `${folder}${lender}/${name}`,
      hash,
    }));
  }

  /** This ends within the step, and a manifest can name the index only in a later one. */
  private learnIndex(body) {
    decodeIndex(body).then(
      ({ objects }) => this.indexes.set(sha256(body), objects),
      // The probe of conditional writes uses the same name for plain text.
      () => {},
    );
  }
}
