// The library is loaded only once a command runs, so that `--help` and a mistyped flag are answered at once.
import fs from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Library from './library-entry';

/** The build sets it. It differs whenever the file does, since V8 would take old bytecode for a source of the same length. */
declare const LIBRARY_NAME: string;

let loaded: typeof Library | undefined;

export function library(): typeof Library {
  loaded ??= load(join(__dirname, LIBRARY_NAME));
  return loaded;
}

/** Bytecode from the build halves the start-up. It is safe only for the same Node on the same kind of machine. */
function load(path: string): typeof Library {
  const bytecode = `${path}-${process.version}-${process.platform}-${process.arch}.v8`;
  const cachedData = fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined;
  const script = new Script(fs.readFileSync(`${path}.cjs`, 'utf8'), { filename: `${path}.cjs`, cachedData });
  const module = { exports: {} };
  script.runInThisContext()(module, require, __dirname);
  return module.exports as typeof Library;
}
