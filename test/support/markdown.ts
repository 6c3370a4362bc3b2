import fs from 'node:fs';

const CODE_BLOCK = /^ *```(\w*)\n(.*?)^ *```$/gms;

/** A page's fenced blocks, in order. */
export function codeBlocksOf(path) {
  return [...fs.readFileSync(path, 'utf8').matchAll(CODE_BLOCK)].map(([, language, text]) => ({ language, text }));
}

/** A page without its fenced blocks. */
export function proseOf(path) {
  return fs.readFileSync(path, 'utf8').replace(CODE_BLOCK, '');
}
