// The syntax of the file of `watch --config`: YAML or JSON, in which every value is text, and each key knows its line.
import fs from 'node:fs';
import os from 'node:os';
import { invalidInput, messageOf, quote, type SnapsetError, toSnapsetError } from '@snapset/core';
import type * as Yaml from 'yaml';
import * as z from 'zod';

/** The keys that lead to a value, from the top of the file. */
export type KeyPath = string[];

const MAX_BYTES = 16 * 1024 * 1024;

const mappingSchema = z.custom<Record<string, unknown>>(
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
);

export class ConfigFile {
  readonly content: unknown;
  private readonly lines: Yaml.LineCounter;
  private readonly document: Yaml.Document;

  static async read(path: string): Promise<ConfigFile> {
    return new ConfigFile(path, readText(path), await import('yaml'));
  }

  private constructor(
    readonly path: string,
    text: string,
    private readonly yaml: typeof Yaml,
  ) {
    this.lines = new yaml.LineCounter();
    // Under this schema, `no` stays a name, and the version `1234e567` is not a number.
    const options = { schema: 'failsafe', customTags: ['null' as const], merge: true, stringKeys: true };
    this.document = yaml.parseDocument(text, { ...options, lineCounter: this.lines, prettyErrors: false });
    this.assertPlain(text);
    try {
      this.content = this.document.toJS({ maxAliasCount: 10_000 });
    } catch (error) {
      throw this.mistake([], messageOf(error), 'Write the values out, with fewer aliases.');
    }
  }

  /** The entries of a mapping. Any other kind of value is a mistake, and its hint shows `example`. */
  entriesOf(path: KeyPath, value: unknown, example: string): [string, unknown][] {
    const parsed = mappingSchema.safeParse(value);
    const name = path.length > 0 ? quote(path.at(-1) ?? '') : 'The file';
    if (!parsed.success)
      throw this.mistake(
        path,
        `${name} must hold keys with their values`,
        `Check the indentation, and write it like ${example}.`,
      );
    return Object.entries(parsed.data);
  }

  /** A key with nothing after it is more likely a slip than a wish to drop a default, which may be a safeguard. */
  isBlank(path: KeyPath): boolean {
    const value = this.pairAt(path)?.value;
    return value === null || (this.yaml.isScalar(value) && value.value === null && value.source === '');
  }

  /** Runs a check, and gives its error the file and the line of this key. */
  check<T>(path: KeyPath, run: () => T): T {
    try {
      return run();
    } catch (thrown) {
      const { message, hint } = toSnapsetError(thrown);
      throw this.mistake(path, message.replace(/^Invalid \w+:/, `Invalid ${path.at(-1)}:`), hint);
    }
  }

  /** A key that came from an anchor gets the line of the nearest key above it. */
  mistake(path: KeyPath, message: string, hint: string): SnapsetError {
    const key = this.pairAt(path)?.key;
    if (!key && path.length > 0) return this.mistake(path.slice(0, -1), message, hint);
    return this.errorAt((this.yaml.isScalar(key) && key.range?.[0]) || 0, message, hint);
  }

  /** YAML would silently drop the `!` of `check: ! test …`, and so turn the check round. */
  private assertPlain(text: string): void {
    const { yaml, document } = this;
    yaml.visit(document, {
      Node: (_key, node) => {
        const sign = node.tag ? '!' : yaml.isAlias(node) && !node.resolve(document) && '*';
        if (sign)
          throw this.errorAt(
            node.range?.[0] ?? 0,
            `A value starts with "${sign}", which has a meaning in YAML`,
            'Put the value in quotes.',
          );
      },
    });
    const [problem] = [...document.errors, ...document.warnings];
    if (!problem) return;
    const [offset] = problem.pos;
    const key = quote(/^"?([^:"\n]*)/.exec(text.slice(offset))?.[1] ?? '');
    const explanations: Partial<Record<Yaml.ErrorCode, [message: string, hint: string]>> = {
      DUPLICATE_KEY: [`${key} is given twice`, 'Remove one of them.'],
      MULTIPLE_DOCS: ['A second document begins', 'Remove the "---".'],
      TAB_AS_INDENT: ['The line is indented with a tab', 'Indent it with spaces.'],
    };
    const hint = `Check the indentation. A value needs quotes if it has ": " in it, or has \${NAME} and stands inside braces.`;
    throw this.errorAt(offset, ...(explanations[problem.code] ?? [problem.message, hint]));
  }

  private pairAt(path: KeyPath): Yaml.Pair | undefined {
    const { yaml, document } = this;
    const parent = document.getIn(path.slice(0, -1), true);
    return yaml.isMap(parent)
      ? parent.items.find(({ key }) => yaml.isScalar(key) && key.value === path.at(-1))
      : undefined;
  }

  private errorAt(offset: number, message: string, hint: string): SnapsetError {
    return invalidInput(`${this.path}:${Math.max(this.lines.linePos(offset).line, 1)}: ${message}`, hint);
  }
}

function readText(path: string): string {
  try {
    if (fs.statSync(path).size > MAX_BYTES) throw new Error('it has more than 16 MiB');
    const bytes = fs.readFileSync(path);
    // PowerShell writes UTF-16. The decoder drops a byte-order mark.
    const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch (cause) {
    throw invalidInput(
      `Cannot read ${quote(path)}: ${messageOf(cause)}`,
      'Give --config a YAML or JSON file, in UTF-8.',
      cause,
    );
  }
}

/** Fills in `${NAME}` and `${NAME:-fallback}`. A value is text whatever it holds, and is not searched again. */
export function withVariables(text: string): string {
  // A `$` has other uses, as in Azure's container `$web`. So only the name of a real variable is taken for a slip.
  const isSet = (name: string): boolean => name === 'HOSTNAME' || process.env[name] !== undefined;
  const bare = text.match(/(?<=\$)[A-Z_][A-Z0-9_]+/g)?.find(isSet);
  if (bare) throw invalidInput(`$${bare} would not be replaced`, `Write \${${bare}}.`);
  return text.replace(/\$(\$?)\{([^}]*)(\}?)/g, (whole, isEscaped: string, inside: string, closing: string) => {
    if (isEscaped) return whole.slice(1);
    const [, name, fallback] = (closing && /^([A-Za-z_]\w*)(?::-([^{]*))?$/.exec(inside)) || [];
    if (name === undefined)
      throw invalidInput(
        `${quote(whole)} is not a variable`,
        `Write \${NAME} or \${NAME:-fallback}. Two dollar signs keep it as text.`,
      );
    // Shells have this one, but seldom pass it on, and systemd has none.
    const value = process.env[name] || (name === 'HOSTNAME' ? os.hostname() : fallback);
    if (value !== undefined) return value;
    const state = process.env[name] === undefined ? 'not set' : 'empty';
    throw invalidInput(`The variable ${name} is ${state}`, `Set it, or write \${${name}:-fallback}.`);
  });
}
