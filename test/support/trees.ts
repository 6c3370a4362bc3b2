import { createCipheriv, createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { tempDir } from './cleanup';

export const MIB = 1 << 20;

/** The same incompressible bytes for the same seed. */
export function noise(length, seed = 'seed') {
  const key = createHash('sha256').update(String(seed)).digest();
  return createCipheriv('aes-256-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(length));
}

/** A path maps to a file's content, `{ link }`, `{ executable }`, or null for a folder. */
export function writeTree(spec, root = tempDir()) {
  for (const [name, value] of Object.entries(spec)) {
    const path = join(root, name);
    fs.mkdirSync(value === null ? path : dirname(path), { recursive: true });
    if (value === null) continue;
    if (typeof value === 'string' || Buffer.isBuffer(value)) fs.writeFileSync(path, value);
    else if (value.link) fs.symlinkSync(value.link, path);
    else fs.writeFileSync(path, value.executable, { mode: 0o755 });
  }
  return root;
}

/** What is in a folder, worked out without any of snapset's code. */
export function readTree(root, folder = '') {
  return fs
    .readdirSync(join(root, folder))
    .sort()
    .flatMap((name) => {
      const path = folder + name;
      const stats = fs.lstatSync(join(root, path));
      if (stats.isDirectory()) return [`${path}/`, ...readTree(root, `${path}/`)];
      if (stats.isSymbolicLink()) return [`${path} -> ${fs.readlinkSync(join(root, path))}`];
      return [
        `${path} ${stats.mode & 0o100 ? 'x' : '-'} ${createHash('sha256')
          .update(fs.readFileSync(join(root, path)))
          .digest('hex')}`,
      ];
    });
}

export const items = (spec) => Object.entries(spec).map(([path, content]) => ({ path, content }));
export const currentTree = (dir) => readTree(join(dir, 'current'));
export const currentText = (dir, path) => fs.readFileSync(join(dir, 'current', path), 'utf8');

/** Changes a read-only file in place, keeping its size, mode and times. */
export function flipByte(path, offset = 0) {
  const { mode, atime, mtime } = fs.statSync(path);
  const bytes = fs.readFileSync(path);
  bytes[offset] ^= 1;
  fs.chmodSync(path, 0o644);
  fs.writeFileSync(path, bytes);
  fs.chmodSync(path, mode);
  fs.utimesSync(path, atime, mtime);
}

/** One of everything that a tree may hold. */
export const VARIED = {
  'config.json': '{"threshold": 0.5}',
  empty: '',
  'empty folder': null,
  'bin/run': { executable: '#!/bin/sh\n' },
  'bin/config': { link: '../config.json' },
  shortcut: { link: 'bin' },
  'data/random.bin': noise(9 * MIB + 17),
  'data/zeros.bin': Buffer.alloc(3 * MIB),
  'data/text.txt': Buffer.alloc(MIB, 'some words, over and over\n'),
  'data/copy of config.json': '{"threshold": 0.5}',
  'ünïcödé/日本語 😀 100%+&#?.txt': 'names',
  '.snapset/.hidden': 'hidden',
};
