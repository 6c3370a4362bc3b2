// The map in docs/contributing.md is a rule.
import fs from 'node:fs';
import { dirname, join, relative } from 'node:path';

const ROOT = join(__dirname, '../..');
const CORE = join(ROOT, 'packages/core/src');

/** By file, the files of its own package that it imports: types too. */
const imports = new Map(
  ['core', 'aws', 'azure', 'gcs', 'snapset', 'cli'].flatMap((name) => {
    const folder = join(ROOT, 'packages', name, 'src');
    const sources = fs.readdirSync(folder, { recursive: true }).filter((path) => /(?<!\.test)\.ts$/.test(path));
    return sources.map((path) => [join(folder, path), importsOf(join(folder, path))]);
  }),
);

function importsOf(file) {
  return [...fs.readFileSync(file, 'utf8').matchAll(/ from '(\.[^']*)'/g)].map(([, specifier]) => {
    const path = join(dirname(file), specifier);
    return fs.existsSync(`${path}.ts`) ? `${path}.ts` : join(path, 'index.ts');
  });
}

test('no file imports itself, by any path', () => {
  const cleared = new Set();
  const cycles = [];
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push(trail.slice(trail.indexOf(file)).map((each) => relative(ROOT, each)));
    if (trail.includes(file) || cleared.has(file)) return;
    for (const next of imports.get(file) ?? []) visit(next, [...trail, file]);
    cleared.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  expect(cleared.size).toBeGreaterThan(200);
  expect(cycles).toEqual([]);
});

test("the core's imports point down the map, which has every folder", () => {
  const map = fs.readFileSync(join(ROOT, 'docs/contributing.md'), 'utf8');
  const order = [...map.matchAll(/^\| (`\w+\/`[^|]*)/gm)].flatMap(([, cell]) => cell.match(/\w+/g));
  const folders = fs.readdirSync(CORE).filter((name) => !name.endsWith('.ts'));
  expect(order.toSorted()).toEqual(folders.toSorted());

  const folderOf = (file) => relative(CORE, file).split('/')[0];
  const isWrong = (from, to) =>
    order.includes(from) &&
    order.includes(to) &&
    (order.indexOf(to) < order.indexOf(from) || (['draft', 'publish'].includes(from) && to === 'consume'));
  const wrong = [...imports].flatMap(([file, imported]) =>
    imported.filter((other) => isWrong(folderOf(file), folderOf(other))).map((other) => `${file} -> ${other}`),
  );
  expect(wrong).toEqual([]);
});

const inCore = (pattern) => [...imports].filter(([file]) => pattern.test(relative(CORE, file)));
const importsMatching = (files, pattern) =>
  files.flatMap(([file, imported]) =>
    imported.filter((other) => pattern.test(relative(CORE, other))).map((other) => `${file} -> ${other}`),
  );

test('only transfer/ and http/ use the thread pool, or run tasks', () => {
  const others = inCore(/^(?!transfer\/|http\/|workers\/)/);
  expect(importsMatching(others, /^(workers\/|transfer\/tasks\/|http\/thread-)/)).toEqual([]);
  const usesRunner = ([file]) => /\brunner(For)?\b|worker_threads/i.test(fs.readFileSync(file, 'utf8'));
  expect(others.filter(usesRunner).map(([file]) => file)).toEqual([]);
});

test('the thread pool knows nothing of snapset', () => {
  expect(importsMatching(inCore(/^workers\//), /^(?!workers\/|runtime\/|disk\/files)/)).toEqual([]);
});

test("no code tells a store's abilities by its class or its URL", () => {
  const guesses = (file) => /instanceof \w+Store\b|[uU]rl\.startsWith\('\w+:/.test(fs.readFileSync(file, 'utf8'));
  expect([...imports.keys()].filter(guesses)).toEqual([]);
});
