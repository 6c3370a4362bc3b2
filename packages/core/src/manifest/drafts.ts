// What drafts do to the manifest, as pure functions.
import { errorAdvisingChange, quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import { type Claim, type EndedDraft, isoTime, type Manifest, type Version } from '../format/manifest';
import type { Layout } from '../format/version-index';
import { freshPrefix } from './claims';
import { namedBase, tipOf } from './lookup';
import { chooseBase } from './purges';

const REMEMBERED_DRAFTS = 20;

export type Draft = NonNullable<Claim['draft']> & Pick<Claim, 'prefix' | 'by' | 'expiresAt'>;

export interface NewDraft {
  id: string;
  by: string;
  channel: string;
  layout: Layout;
  lifetime: number;
  full: boolean;
  /** A channel, an id, or the start of an id. */
  base?: string;
}

/** The claim on a draft's prefix, and one on each prefix of its base. Every collector respects a claim. */
export function withDraft(manifest: Manifest, now: number, wanted: NewDraft): Manifest {
  const { id, by, channel, layout, lifetime, full } = wanted;
  const named = namedBase(manifest, wanted.base, now);
  const newest = full ? undefined : chooseBase(manifest, [named, tipOf(manifest, channel)], named);
  const isUsable = newest && (newest.layout === 'files') === (layout === 'files');
  const base = isUsable ? { ...newest, message: undefined, labels: undefined } : undefined;
  const terms = { by, expiresAt: isoTime(now + lifetime) };
  const draft = {
    id,
    begunAt: isoTime(now),
    channel,
    layout,
    base,
    isBaseNamed: base && named ? true : undefined,
    full: full || undefined,
    purges: manifest.purges,
  };
  const own = { prefix: freshPrefix(manifest, id.padEnd(64, '0'), id), ...terms, draft };
  const ofBase = base ? [base, ...(base.lenders ?? [])].map(({ prefix }) => ({ prefix, ...terms, baseOf: id })) : [];
  return { ...manifest, claims: [...manifest.claims, own, ...ofBase] };
}

/**
 * Whether the packs of the draft's base may hold bytes that a `--full` publish has purged. The files layout has no
 * packs: it copies only the files that a part names.
 */
export function isBasePurged(manifest: Manifest | undefined, { base, layout, purges = 0 }: Draft): boolean {
  if (!manifest || !base || layout === 'files') return false;
  const purgesNow = manifest.purges ?? 0;
  if (purgesNow > purges) return true;
  // The purge came before the draft, which began on an older version, and that version has been retired since.
  const isRetained = manifest.versions.some(({ prefix }) => prefix === base.prefix);
  return !isRetained && purgesNow > (base.purges ?? 0);
}

export function namedBaseOf({ base, isBaseNamed }: Draft): Version | undefined {
  return isBaseNamed ? base : undefined;
}

export function withoutDraft(manifest: Manifest, ended: EndedDraft): Manifest {
  return {
    ...manifest,
    claims: manifest.claims.filter(({ draft, baseOf }) => (draft?.id ?? baseOf) !== ended.id),
    endedDrafts: [...(manifest.endedDrafts ?? []), ended].slice(-REMEMBERED_DRAFTS),
  };
}

function claimedDrafts(manifest: Manifest | undefined): Draft[] {
  return (manifest?.claims ?? []).flatMap(({ draft, prefix, by, expiresAt }) =>
    draft ? [{ ...draft, prefix, by, expiresAt }] : [],
  );
}

export function openDrafts(manifest: Manifest | undefined, now: number): Draft[] {
  return claimedDrafts(manifest).filter(({ expiresAt }) => Date.parse(expiresAt) > now);
}

/** This also finds a draft that is past its time, because its objects stay until a collector has seen that. */
export function claimedDraft(manifest: Manifest | undefined, id: string): Draft | undefined {
  return claimedDrafts(manifest).find((draft) => draft.id === id);
}

export function endedDraft(manifest: Manifest | undefined, id: string): EndedDraft | undefined {
  return manifest?.endedDrafts?.find((ended) => ended.id === id);
}

export function requireOpenDraft(manifest: Manifest | undefined, now: number, id: string): Draft {
  const draft = openDrafts(manifest, now).find((open) => open.id === id);
  if (!draft) throw notOpen(manifest, id);
  return draft;
}

export function notOpen(manifest: Manifest | undefined, id: string): SnapsetError {
  const name = `The draft ${quote(id)}`;
  const claimed = claimedDraft(manifest, id);
  const ended = endedDraft(manifest, id);
  if (ended?.commit) {
    const { version, channel, parts } = ended.commit;
    const what = `${shortId(version)}, to the channel ${quote(channel)}, with ${parts} part${parts === 1 ? '' : 's'}`;
    return errorAdvisingChange('conflict', `${name} has been committed already: as ${what}`, {
      hint: 'Use `snapset promote` or `snapset rollback` on that version, or begin a new draft.',
    });
  }
  if (ended) return new SnapsetError('not_found', `${name} was aborted`, { hint: 'Begin a new one.' });
  if (claimed) {
    return new SnapsetError('not_found', `${name} expired at ${claimed.expiresAt}`, {
      hint: 'Begin a new one, with a longer --lifetime.',
    });
  }
  return new SnapsetError('not_found', `${name} is unknown here, or has expired`, {
    hint: 'Check the id and the URL: `snapset status` lists the open drafts. If it expired, begin one with a longer --lifetime.',
  });
}
