import * as tables from '../../packages/core/src/options';

/** Some rows of a table. */
export type Selection = tables.OptionTable;

/** `text` names a table, as in `PROMOTE`, or a part of one, as in `PROMOTE without ACT, ACTIVATION`. */
export function select(text: string): Selection {
  const [whole, ...leftOut] = text.split(/ without |, /).map((name) => {
    const table = new Map(Object.entries(tables)).get(name);
    if (typeof table !== 'object') throw new Error(`There is no table of options called ${name}`);
    return table as tables.OptionTable;
  });
  return Object.fromEntries(Object.entries(whole ?? {}).filter(([name]) => !leftOut.some((table) => name in table)));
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
