import * as tables from '../../packages/core/src/options';

/** Some rows of a table. */
export type Selection = tables.OptionTable;

/**
 * `text` names a table, as in `PROMOTE`, or a part of one, which leaves out other tables or single options, as in
 * `PROMOTE without ACT, again`.
 */
export function select(text: string): Selection {
  const [first = '', ...others] = text.split(/ without |, /);
  const whole = tableCalled(first);
  const leftOut = others.flatMap((name) => (name in whole ? [name] : Object.keys(tableCalled(name))));
  return Object.fromEntries(Object.entries(whole).filter(([name]) => !leftOut.includes(name)));
}

function tableCalled(name: string): tables.OptionTable {
  const table = new Map(Object.entries(tables)).get(name);
  if (typeof table !== 'object') throw new Error(`There is no table of options called ${name}`);
  return table as tables.OptionTable;
}

/** The option's help and default as sentences, with each flag written as `rename` says. */
export function describe(spec: tables.OptionSpec, rename: (words: string[]) => string): string {
  const help = spec.help.replace(/--([a-z-]+)/g, (_flag, name: string) => `\`${rename(name.split('-'))}\``);
  const shown = spec.default === true ? 'true' : tables.defaultOf(spec);
  return `${help}.${shown === undefined ? '' : ` Default: ${asCode(shown)}.`}`;
}

/** A default that is described in words is not code. */
export function asCode(text: string): string {
  return text.includes(' ') ? text : `\`${text}\``;
}

export function wrap(text: string, width: number): string[] {
  return (text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)`, 'g')) ?? []).map((line) => line.trim());
}
