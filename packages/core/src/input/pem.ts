import fs from 'node:fs';

const PEM_BLOCK = /-----BEGIN ([A-Z0-9 ]+)-----([^-]*)-----END \1-----/g;

/** Takes the base64 out itself, so that CRLF, indentation and the `\n` of an environment variable all do no harm. */
export function pemBlocks(text: string): { label: string; der: Buffer }[] {
  const blocks = [...text.replace(/\\[rn]/g, '\n').matchAll(PEM_BLOCK)];
  return blocks.map(([, label = '', base64 = '']) => ({ label, der: Buffer.from(base64, 'base64') }));
}

/** PEM is ASCII, so leaving out the zero bytes reads UTF-16 and UTF-32 of either byte order as well. */
export function readPemFile(path: string): string {
  return fs.readFileSync(path, 'latin1').replaceAll('\0', '');
}
