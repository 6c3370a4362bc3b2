// From text, in a flag, a variable or a file, to the value that the library takes.
import { invalidInput, quote } from '@snapset/core/basics';

export const TRUE = /^(1|true|yes|on)$/i;
export const FALSE = /^(0|false|no|off)$/i;

export function parseSwitch(text: string, name: string): boolean {
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  throw invalidInput(`${name} is ${quote(text)}`, 'Set it to true or false.');
}

export function parseInteger(text: string, name: string | undefined): number {
  if (/^\s*\d+\s*$/.test(text)) return Number(text);
  throw invalidInput(`${name} is ${quote(text)}`, 'Give a whole number.');
}

export function parsePairs(
  texts: string[],
  separator: string,
  form: string,
  clean = (text: string): string => text,
): Record<string, string> {
  return Object.fromEntries(
    texts.map((text) => {
      const at = text.indexOf(separator);
      if (at < 1) throw invalidInput(`A value lacks its "${separator}", or the name before it`, `Write ${form}.`);
      return [clean(text.slice(0, at)), clean(text.slice(at + 1))];
    }),
  );
}

export function parseHeaders(texts: string[]): Record<string, string> {
  return parsePairs(texts, ':', '--header "Name: value"', (text) => text.trim());
}
