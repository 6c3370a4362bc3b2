import { createHash } from 'node:crypto';
import fs from 'node:fs';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** The id of a flat tree, worked out from the format's description and not by snapset. */
export function idOf(files) {
  const records = Object.keys(files)
    .sort()
    .map((name) => `f\0${name}\0${files[name].length}\0${sha256(files[name])}\0`);
  return sha256(`snapset-listing-1\0${records.join('')}`);
}

/** Undefined if there is no such folder. */
export function idOfFolder(dir) {
  if (!fs.existsSync(dir)) return undefined;
  return idOf(Object.fromEntries(fs.readdirSync(dir).map((name) => [name, fs.readFileSync(`${dir}/${name}`)])));
}

export function linkedId(dir) {
  const linked = fs.lstatSync(`${dir}/current`, { throwIfNoEntry: false });
  return linked && fs.readlinkSync(`${dir}/current`).slice('versions/'.length);
}
