import { execFileSync } from 'node:child_process';
import { createCipheriv, createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { nudged, weights } from '../support/edits';
import { noise } from '../support/trees';

export const MIB = 1 << 20;
export const GIB = 1 << 30;

const SOURCE_FILE = /\.([cm]?[jt]s|json|md)$/;

export function filesUnder(root, folder = '') {
  return fs
    .readdirSync(join(root, folder), { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      if (entry.isDirectory()) return filesUnder(root, `${folder}${entry.name}/`);
      return entry.isFile() ? [folder + entry.name] : [];
    });
}

/** Real source files: an even sample of this project's own dependencies, which the lock file fixes. */
export function writeSourceFiles(root, count) {
  const from = 'node_modules/.pnpm';
  const all = filesUnder(from).filter((path) => SOURCE_FILE.test(path) && !/^@?aws-cdk/.test(path));
  if (all.length < count) throw new Error(`node_modules has only ${all.length} source files`);
  for (let n = 0; n < count; n++) {
    // In runs of 50, so that files keep their real neighbours and folders their real size.
    const path = all[Math.floor((Math.floor(n / 50) * 50 * all.length) / count) + (n % 50)];
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), fs.readFileSync(join(from, path)));
  }
  return root;
}

/** Distinct JSON records of about 400 bytes, a thousand in a folder. */
export function writeRecords(root, count) {
  for (let n = 0; n < count; n++) {
    const folder = join(root, `shard-${Math.floor(n / 1000)}`);
    if (n % 1000 === 0) fs.mkdirSync(folder, { recursive: true });
    const scores = Array.from({ length: 20 }, (_, at) => Math.sin(20 * n + at));
    fs.writeFileSync(join(folder, `record-${n}.json`), JSON.stringify({ id: n, scores }));
  }
  return root;
}

export function writeRandomFile(root, size, { name = 'model.bin', seed = 1 } = {}) {
  fs.mkdirSync(root, { recursive: true });
  const cipher = createCipheriv('aes-256-ctr', Buffer.alloc(32, seed), Buffer.alloc(16));
  const zeros = Buffer.alloc(4 * MIB);
  for (let written = 0; written < size; written += zeros.length)
    fs.appendFileSync(join(root, name), cipher.update(zeros));
  return root;
}

/** bf16 weights, of which this `share` has moved by one step. */
export function writeWeights(root, size, { name = 'model.bin', seed = 1, share = 0 } = {}) {
  fs.mkdirSync(root, { recursive: true });
  fs.writeFileSync(join(root, name), '');
  for (let written = 0; written < size; written += 4 * MIB) {
    const part = weights(4 * MIB, `${seed} ${written}`);
    fs.appendFileSync(join(root, name), share > 0 ? nudged(part, share, written) : part);
  }
  return root;
}

/**
 * Writes `step-0` and on, as a mixed-precision trainer does. Each weight has 32 bits, moves by about `rate` in a direction that
 * changes slowly, and is saved as bf16.
 */
export function writeTraining(root, size, { rate, steps }) {
  const saved = new Uint16Array(size / 2);
  const master = new Float32Array(saved.length);
  const bits = new Uint32Array(master.buffer);
  const speeds = new Float32Array(saved.length);
  const start = noise(size, 'start');
  for (let at = 0; at < master.length; at++)
    master[at] = (start[2 * at] + start[2 * at + 1] + start[(at * 7 + 3) % size] / 256 - 255.5) * 0.001;
  for (let step = 0; step <= steps; step++) {
    const gradients = noise(saved.length, step);
    for (let at = 0; at < master.length; at++) {
      speeds[at] = 0.9 * speeds[at] + (gradients[at] - 127.5) / 740;
      master[at] += 2 * rate * speeds[at];
      saved[at] = (bits[at] + 0x8000) >>> 16;
    }
    fs.mkdirSync(`${root}/step-${step}`, { recursive: true });
    fs.writeFileSync(`${root}/step-${step}/model.safetensors`, saved);
  }
  return root;
}

/** The files of one version of an npm package. */
export function writePackage(root, spec) {
  fs.mkdirSync(root, { recursive: true });
  const tarball = execFileSync('npm', ['pack', '--silent', '--ignore-scripts', spec], {
    cwd: root,
    encoding: 'utf8',
  }).trim();
  execFileSync('tar', ['-xzf', tarball, '--strip-components', '1'], { cwd: root });
  fs.rmSync(join(root, tarball));
  return root;
}

/** Writes only the files that differ, so that tools which go by times see the least. */
export function copyChanges(from, to) {
  for (const path of filesUnder(from)) {
    const bytes = fs.readFileSync(join(from, path));
    if (!bytes.equals(fs.readFileSync(join(to, path)))) fs.writeFileSync(join(to, path), bytes);
  }
}

export function changeOnePercent(root) {
  for (const path of filesUnder(root).filter((_, n) => n % 100 === 37))
    fs.appendFileSync(join(root, path), `\n// ${randomBytes(8).toString('hex')}\n`);
}

export function insertInTheMiddle(root) {
  const path = join(root, 'model.bin');
  const bytes = fs.readFileSync(path);
  fs.truncateSync(path, bytes.length >> 1);
  for (const piece of [randomBytes(1024), bytes.subarray(bytes.length >> 1)]) fs.appendFileSync(path, piece);
}

export const bytesUnder = (root) => filesUnder(root).reduce((sum, path) => sum + fs.statSync(join(root, path)).size, 0);

/** One hash of all paths and bytes, made without any of the tools being measured. */
export function digestOf(root) {
  const hash = createHash('sha256');
  const buffer = Buffer.allocUnsafe(4 * MIB);
  for (const path of filesUnder(root)) {
    hash.update(`\0${path}\0`);
    const fd = fs.openSync(join(root, path), 'r');
    for (let read = fs.readSync(fd, buffer); read > 0; read = fs.readSync(fd, buffer))
      hash.update(buffer.subarray(0, read));
    fs.closeSync(fd);
  }
  return hash.digest('hex');
}
