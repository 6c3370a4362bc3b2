import { type OptionSpec, optionsIn } from '../../packages/core/src/options';
import { describe, type Selection, wrap } from './select';

const TYPES: Record<Exclude<OptionSpec['kind'], 'choice'>, string> = {
  text: 'string',
  path: 'string',
  channel: 'string',
  range: 'string',
  receiptsFile: 'string',
  address: 'number | string',
  list: 'string | string[]',
  switch: 'boolean',
  integer: 'number',
  duration: 'Duration',
  positiveDuration: 'Duration',
  size: 'number | string',
  rate: 'number | string',
  share: 'number | string',
  countOrShare: 'number | string',
  time: 'Date | string',
  labels: 'Record<string, string>',
  headers: 'Record<string, string>',
  privateKey: 'KeyInput',
  publicKeys: 'KeyInput | KeyInput[]',
  waves: 'string | (number | string)[]',
};

/** The library exports a type for these choices. */
const NAMED_CHOICES: Record<string, string> = { layout: 'Layout', compress: 'Compression' };

export function typeScriptFields(options: Selection): string {
  const camelCase = (words: string[]): string =>
    words.join('-').replace(/-(.)/g, (_dash, letter) => letter.toUpperCase());
  const fields = optionsIn('library', options).map(([name, spec]) => {
    const choices = NAMED_CHOICES[name] ?? spec.choices?.map((choice) => `'${choice}'`).join(' | ');
    const lines = wrap(describe(spec, camelCase), 111);
    const comment =
      lines.length === 1
        ? `  /** ${lines[0]} */`
        : ['  /**', ...lines.map((line) => `   * ${line}`), '   */'].join('\n');
    return `${comment}\n  ${name}${spec.isRequired ? '' : '?'}: ${spec.kind === 'choice' ? choices : TYPES[spec.kind]};\n`;
  });
  return fields.join('');
}
