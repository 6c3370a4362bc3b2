// Bundles the workspace packages into dist/. The library leaves third-party packages external; the command holds most.
import { execFileSync } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { build } from 'esbuild';

export const LIBRARY = { index: 'packages/snapset/src/index.ts', testing: 'packages/snapset/src/testing.ts' };
const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

const common = {
  bundle: true,
  write: false,
  metafile: true,
  platform: 'node',
  target: 'node20.19',
  outdir: 'dist',
  external: Object.keys(dependencies),
  logLevel: 'warning',
};
const commonJs = {
  ...common,
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  // Plain require() for the lazy parts, so that it also loads under test runners that have no import().
  supported: { 'dynamic-import': false },
  banner: { js: "'use strict'; var BUNDLE_FOLDER = typeof __dirname === 'string' ? __dirname : undefined;" },
};
// Finding and compiling a hundred files would be most of a small command's time. These few are large, and seldom used.
const command = {
  ...commonJs,
  external: ['@azure/*', 'google-auth-library', 'mime-types'],
  mainFields: ['module', 'main'],
};

function buildPage() {
  return build({
    ...common,
    entryPoints: ['page.tsx', 'page.css', 'page.html', 'icon.svg'].map((name) => `packages/cli/page/${name}`),
    entryNames: 'ui-[name]',
    loader: { '.html': 'copy', '.svg': 'copy' },
    platform: 'browser',
    target: 'es2023',
    external: [],
    minify: true,
  });
}

/** Where there is no npm: each package that the command leaves external, as one file. */
async function buildExternals(builds) {
  const imports = builds.flatMap(({ metafile }) => Object.values(metafile.outputs).flatMap((output) => output.imports));
  const names = new Set(imports.map(({ path }) => path).filter((path) => !isBuiltin(path)));
  const entryPoints = [...names].map((name) => ({
    in: createRequire(resolve('package.json')).resolve(name),
    out: `node_modules/${name}/index`,
  }));
  return build({ ...commonJs, entryPoints, external: [], outExtension: {}, banner: {} });
}

function buildThread() {
  return build({
    ...commonJs,
    entryPoints: { 'snapset-thread': 'packages/core/src/transfer/thread.ts' },
    external: [],
  });
}

/** `target` is `npm`, `wheel` or `executable`. The last two have no npm beside them, and the wheel has another Node. */
async function buildCommand(target) {
  const page = await buildPage();
  const define = target === 'executable' ? { IS_EXECUTABLE: 'true' } : {};
  const library = await build({
    ...command,
    entryPoints: ['packages/cli/src/library-entry.ts'],
    external: [...command.external, 'cli-progress'],
    define: { ...define, SDK_IS_BUNDLED: 'true' },
    banner: { js: `(function (module, require, __dirname) {${commonJs.banner.js}` },
    footer: { js: '})' },
  });
  const [{ text }] = library.outputFiles;
  const name = `cli-library-${createHash('sha256').update(text).digest('hex').slice(0, 12)}`;
  const pythonChild = target === 'wheel' && { 'python-child': 'packages/cli/src/python/main.ts' };
  const front = await build({
    ...command,
    entryPoints: { cli: 'packages/cli/src/index.ts', ...pythonChild },
    mainFields: ['main'],
    external: target === 'executable' ? [] : ['cli-progress'],
    define: { ...define, LIBRARY_NAME: JSON.stringify(name) },
  });
  const externals = target === 'npm' ? [] : [await buildExternals([library, front])];
  // In this order, so that the command never names a file that is not there yet.
  return [
    [`${name}.cjs`, text],
    ...externals.flatMap(filesOf),
    ...(target === 'wheel' ? [] : [bytecodeOf(name, text)]),
    ['cli-licenses.txt', licensesOf([library, front, page, ...externals])],
    ...filesOf(page),
    ...filesOf(front),
  ];
}

/** Only for this Node, on this kind of machine. */
function bytecodeOf(name, input) {
  const options = { input, env: { ...process.env, NODE_OPTIONS: '' }, maxBuffer: 1 << 26 };
  const bytecode = execFileSync(process.execPath, ['scripts/bytecode.mjs', `${name}.cjs`], options);
  return [`${name}-${process.version}-${process.platform}-${process.arch}.v8`, bytecode];
}

function licensesOf(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const namesByText = new Map();
  for (const folder of new Set(folders.sort())) {
    const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
    const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const text = files.map((file) => fs.readFileSync(`${folder}/${file}`, 'utf8')).join('\n') || license;
    namesByText.set(text, [...(namesByText.get(text) ?? []), `${name} ${version}`]);
  }
  const sections = [...namesByText].map(([text, names]) => `${names.join('\n')}\n\n${text.trim()}\n`);
  return ['The snapset command includes these packages.\n', ...sections].join(`\n${'='.repeat(80)}\n\n`);
}

function filesOf({ outputFiles }) {
  return outputFiles.map(({ path, text }) => [relative('dist', path), text]);
}

/** The command, with all that it needs but Node. */
export async function bundleStandalone(folder, target) {
  for (const [name, content] of [...filesOf(await buildThread()), ...(await buildCommand(target))]) {
    fs.mkdirSync(dirname(resolve(folder, name)), { recursive: true });
    fs.writeFileSync(resolve(folder, name), content);
  }
}

/** Each file is replaced in one step, so that a build beside a running test or demo does no harm. */
export async function bundle() {
  const builds = await Promise.all([
    buildThread(),
    // Splitting keeps each cloud SDK behind its own dynamic import.
    build({
      ...common,
      entryPoints: LIBRARY,
      format: 'esm',
      splitting: true,
      define: { BUNDLE_FOLDER: 'import.meta.dirname' },
    }),
    build({ ...commonJs, entryPoints: LIBRARY }),
  ]);
  const files = new Map([...builds.flatMap(filesOf), ...(await buildCommand('npm'))]);
  fs.mkdirSync('dist', { recursive: true });
  for (const [name, content] of files) {
    const temp = resolve('dist', `${name}.${randomUUID()}`);
    fs.writeFileSync(temp, content, { mode: name === 'cli.cjs' ? 0o755 : 0o644 });
    fs.renameSync(temp, resolve('dist', name));
  }
  for (const name of fs.readdirSync('dist'))
    if (/(js|\.v8)$/.test(name) && !files.has(name)) fs.rmSync(resolve('dist', name), { force: true });
}
