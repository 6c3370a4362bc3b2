// Each option is declared once, in a table in this folder. The flags, the defaults, the validation and shell completion
// are read from the tables when the program runs. `npm run generate` writes the rest from them: the library's types,
// Python's types, and the tables in the manual. The tables are plain data, so that `--help` needs to load nothing else.

/** These kinds are checked by `shapeOf`. */
export type CommonKind =
  | 'text'
  | 'path'
  | 'list'
  | 'switch'
  | 'integer'
  | 'choice'
  | 'channel'
  | 'duration'
  | 'positiveDuration'
  | 'size'
  | 'rate'
  | 'share'
  | 'time'
  | 'range'
  | 'labels'
  | 'headers'
  | 'privateKey'
  | 'publicKeys';

/** These are checked by the feature that uses them. */
export type SpecialKind = 'waves' | 'countOrShare' | 'receiptsFile' | 'address';

export type Interface = 'library' | 'command' | 'python';

export interface OptionSpec {
  kind: CommonKind | SpecialKind;
  /** One sentence with no full stop, for `--help`, the hover text and the manual. Name other options by their flags. */
  help: string;
  /** More sentences, in Markdown, for the manual alone. */
  details?: string;
  /** The value if the option is left out. A switch that is true by default has the flag `--no-…`. */
  default?: string | number | boolean;
  /** A default that the code decides later, because it depends on the dataset or on other options. */
  laterDefault?: string | number;
  /** The dataset stores the value, so the default holds only until one has been given. */
  isRemembered?: boolean;
  isRequired?: boolean;
  /** The name of the flag's value in `--help`, if the kind's own name does not say enough. */
  value?: string;
  /** The flag, where that is not the option's name with dashes. */
  flag?: string;
  short?: string;
  /** The value of a flag that stands alone. */
  preset?: string;
  choices?: readonly string[];
  /** Bounds on a number, or on the length of text. */
  min?: number;
  max?: number;
  /** Text has to match the pattern. The message says what it should look like. */
  pattern?: readonly [RegExp, string];
  /** An empty list would mean "everything", which is more likely a mistake, so Python refuses it. */
  needsOne?: boolean;
  /** Python passes it in the environment, where a `snapset` that one of the user's commands runs can find it. */
  isSecret?: boolean;
  /** This switch has the name of another command's option. Its variable is ignored if it holds a value for that one. */
  sharesVariable?: boolean;
  /** The interfaces that lack the option, or declare it by hand because it is a callback there. */
  absentFrom?: readonly Interface[];
}

/** The options, by their names in the library. */
export type OptionTable = Record<string, OptionSpec>;

export function flagOf(name: string, spec: OptionSpec): string {
  const dashed = spec.flag ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return spec.default === true ? `--no-${dashed}` : `--${dashed}`;
}

export function isRepeatable({ kind }: OptionSpec): boolean {
  return ['list', 'labels', 'headers', 'publicKeys'].includes(kind);
}

/** The flag as `--help` and the manual show it, such as `-n, --limit <n>`. */
export function usageOf(name: string, spec: OptionSpec): string {
  const value = spec.value ?? VALUE_NAMES[spec.kind] ?? spec.kind;
  const argument = spec.kind === 'switch' ? '' : spec.preset ? ` [${value}]` : ` <${value}>`;
  return `${spec.short ? `-${spec.short}, ` : ''}${flagOf(name, spec)}${argument}`;
}

/** The help of the flag, which for `--no-…` is the opposite of the option's. */
export function flagHelpOf({ help, default: value }: OptionSpec): string {
  return value === true ? `Do not ${help[0]?.toLowerCase()}${help.slice(1)}` : help;
}

/** The default as it is shown. A switch has none to show. */
export function defaultOf(spec: OptionSpec): string | undefined {
  if (spec.isRemembered) return `as last set, or ${spec.laterDefault}`;
  return spec.kind === 'switch' ? undefined : (spec.default ?? spec.laterDefault)?.toString();
}

export function optionsIn(where: Interface, table: OptionTable): [string, OptionSpec][] {
  return Object.entries(table).filter(([, spec]) => !spec.absentFrom?.includes(where));
}

const VALUE_NAMES: Partial<Record<OptionSpec['kind'], string>> = {
  integer: 'n',
  channel: 'name',
  positiveDuration: 'duration',
  rate: 'size',
  share: 'percent',
  privateKey: 'keyfile',
  publicKeys: 'keyfile',
  address: '[host:]port',
};
