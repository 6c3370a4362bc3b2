// The files that the build puts beside the command, or inside the single executable.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';

/** The build of the single executable sets it. */
declare const IS_EXECUTABLE: boolean | undefined;

export function readBuiltFile(name: string): Buffer {
  if (typeof IS_EXECUTABLE !== 'boolean') return fs.readFileSync(join(__dirname, name));
  return Buffer.from(process.getBuiltinModule('node:sea').getRawAsset(name) as ArrayBuffer);
}

const packages = new Map<string, { exports: object }>();

/** Loads one of Node's modules, or a package that the command leaves out of its own file. */
export function requirePackage(name: string): unknown {
  if (typeof IS_EXECUTABLE !== 'boolean' || isBuiltin(name)) return require(name);
  const known = packages.get(name);
  if (known) return known.exports;
  const module = { exports: {} };
  const source = readBuiltFile(`node_modules/${name}/index.js`).toString();
  compileFunction(source, ['module', 'exports', 'require'], { filename: name })(module, module.exports, requirePackage);
  packages.set(name, module);
  return module.exports;
}
