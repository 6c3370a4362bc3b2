import {
  defaultOf,
  flagHelpOf,
  flagOf,
  isRepeatable,
  type OptionSpec,
  optionsIn,
  usageOf,
} from '../../packages/core/src/options';
import { asCode, type Selection } from './select';

/** Writes the tables of one page. An option that an earlier table has explained is only named. */
export function manualWriter(): (options: Selection) => string {
  const explained = new Set<OptionSpec>();
  return (options) => {
    const all = optionsIn('command', options);
    const rows = all.filter(([, spec]) => !explained.has(spec)).map(([name, spec]) => rowOf(name, spec));
    const repeated = all.filter(([, spec]) => explained.has(spec)).map(([name, spec]) => `\`${flagOf(name, spec)}\``);
    for (const [, spec] of all) explained.add(spec);
    const table = rows.length > 0 && ['| Option | Default | Meaning |', '|---|---|---|', ...rows].join('\n');
    const more = repeated.length > 0 && `These options are explained earlier on this page: ${repeated.join(', ')}.`;
    return `\n${[table, more].filter(Boolean).join('\n\n')}\n\n`;
  };
}

function rowOf(name: string, spec: OptionSpec): string {
  const shown = defaultOf(spec);
  const sentences = [
    `${flagHelpOf(spec).replace(/--[a-z-]+/g, '`$&`')}.`,
    spec.choices && spec.choices.length > 1 && `One of ${spec.choices.map(asCode).join(', ')}.`,
    isRepeatable(spec) && 'Repeatable.',
    spec.details,
  ];
  const cells = [
    `\`${usageOf(name, spec)}\``,
    spec.isRequired ? 'required' : shown && asCode(shown),
    sentences.filter(Boolean).join(' '),
  ];
  return `| ${cells.map((cell = '') => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}
