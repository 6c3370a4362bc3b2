const BROKEN = 'broken mirror';
const BROKEN_TAG = 'broken tag in the mirror';

/** Each is a safeguard, the violation that its loss must cause, and edits: a file, its old text and its new text. */
// biome-ignore format: it is a table
export const MIRROR_MUTANTS = [
  // Versions
  ["copying objects before a mirror's manifest", BROKEN, 'mirror/update.ts', 'const versions = await mirrorVersions(pass);', 'await commit(pass, found, manifest.versions, { changes: before?.tags?.changes, names: before?.mirror?.tagNames }); const versions = await mirrorVersions(pass);'],
  ["deleting only after a mirror's commit", BROKEN, 'mirror/update.ts', 'await mirrorHistory(pass);', 'await mirrorHistory(pass); for (const prefix of retiredPrefixes(listed, manifest, { before, mayBeOld: false })) await deletePrefix(mirror.objects, prefix, { signal });'],
  ["a mirror's check against going back", 'mirror went back', 'mirror/update.ts', 'if (ahead > 0 || (ahead === 0 && isSame))', 'if (ahead === 0 && isSame)'],
  // Either of the two is enough for a prefix that tells when it was claimed.
  ["sparing a mirror's newer prefixes", BROKEN, 'mirror/update.ts', 'retiredPrefixes(listed, manifest,', 'retiredPrefixes(await listPrefixes(mirror.objects, signal), manifest,', 'mirror/checks.ts', '!isClaimedAfter(origin, prefix)', 'true'],
  ['leaving a collected version out of a mirror', BROKEN, 'mirror/versions.ts', 'leftOut.add(version);', ''],
  ['the hash of a copied object', BROKEN, 'transfer/write/object-copier.ts', 'if (actual !== sha256)', 'if (false)'],
  ['reading a delta again for a mirror', BROKEN, 'mirror/versions.ts', 'await withRereads(pass.origin, pass.signal, async', 'await ((read) => read())(async'],
  ["deleting a mirror's retired prefixes", 'garbage in the mirror', 'mirror/checks.ts', 'unnamed(listed, origin).filter(isOlder)', '[]'],

  // Tags and history
  ["copying a tag's objects before its record", BROKEN_TAG, 'mirror/tags.ts', 'const tag = await read();', 'const tag = await read(); if (tag) await mirror.objects.put(tagKey(name), encodeJson(tag), { signal });'],
  ["deleting a tag's record before its objects", BROKEN_TAG, 'mirror/tags.ts', 'else await mirror.objects.delete([tagKey(name)], { signal });', 'else await mirror.objects.delete([...objects.filter(({ copy }) => copy).map(({ key }) => key), tagKey(name)], { signal });'],
  ['telling mirrors of a change to the tags', 'mirror differs', 'gc/tag-copies.ts', '(manifest.tags?.changes ?? 0) + 1', '1'],
  ["filling a mirror's history from the log", 'gap in the history', 'mirror/history.ts', 'if (!isLacking(entry.number)) continue;', 'continue;'],
  ["comparing a record of the history with the log", 'wrong history', 'mirror/history.ts', '!isDeepStrictEqual(record.entry, logged)', 'false'],

  // Taking over
  ['freezing the origin', 'two writable copies', 'mirror/take-over.ts', 'await freeze(origin, { url: mirror.url, id }, signal);', ''],
  ['the last pass of a take-over', 'lost write', 'mirror/take-over.ts', 'await updateMirror(origin, mirror, { ...settings, mode: \'changes\' })', 'noChange(0)'],

  // Workers
  ["ignoring a fallback's older release", 'went back', 'local/record.ts', 'rankOf(a) > rankOf(b);', 'false;', 'consume/select.ts', 'release.sequence < highest ||', 'false ||'],
  ['giving up on an origin that hangs', 'did not fall back', 'consume/fallback.ts', 'fallenBack ? HEAD_START_MS : PATIENCE_MS', '60_000'],
  ['leaving a fallback', 'never settled', 'consume/fallback.ts', 'sources.fallenBack = undefined;', ''],
].map(([safeguard, violation, ...edits]) => ({ safeguard, violation, edits, flags: ['--only', 'mirrors'] }));
