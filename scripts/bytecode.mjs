// Compiles the script on stdin, and writes V8's bytecode for all of it to stdout. Stack traces show the given name.
import fs from 'node:fs';
import v8 from 'node:v8';
import { Script } from 'node:vm';

const source = fs.readFileSync(0, 'utf8');
v8.setFlagsFromString('--no-lazy');
const script = new Script(source, { filename: process.argv[2] });
// V8 accepts bytecode only under the flags that were set as it was written.
v8.setFlagsFromString('--lazy');
process.stdout.write(script.createCachedData());
