// The library is loaded only once a command runs, so that `--help` and a mistyped flag are answered at once.
import { join } from 'node:path';
import { Script } from 'node:vm';
import { readBuiltFile, requirePackage } from './built-files';
import type * as Library from './library-entry';

/** The build sets it. It differs whenever the file does, since V8 would take old bytecode for a source of the same length. */
declare const LIBRARY_NAME: string;

let loaded: typeof Library | undefined;

export function library(): typeof Library {
  loaded ??= load();
  return loaded;
}

function load(): typeof Library {
  const name = `${LIBRARY_NAME}.cjs`;
  const script = new Script(readBuiltFile(name).toString(), {
    filename: join(__dirname, name),
    cachedData: bytecode(),
  });
  const module = { exports: {} };
  script.runInThisContext()(module, requirePackage, __dirname);
  return module.exports as typeof Library;
}

/** Bytecode from the build halves the start-up. There is some only for the same Node on the same kind of machine. */
function bytecode(): Buffer | undefined {
  try {
    return readBuiltFile(`${LIBRARY_NAME}-${process.version}-${process.platform}-${process.arch}.v8`);
  } catch {
    return undefined;
  }
}
