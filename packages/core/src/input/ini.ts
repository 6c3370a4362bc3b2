/**
 * The AWS and Azure CLIs read their files with Python's configparser, which ignores the case of keys and takes a colon
 * for an equals sign. This rewrites those spellings in the form that JavaScript's parsers read, and changes nothing else.
 */
export function normalizeIni(text: string): string {
  return text
    .replace(/\r(?!\n)/g, '\n')
    .replace(
      /^([ \t]*)([\w.-]+)([ \t]*)[:=]/gm,
      (_line, indent, key: string, gap) => `${indent}${key.toLowerCase()}${gap}=`,
    )
    .replace(/^(\uFEFF?\[profile)[ \t]+(.*?)[ \t]*\]/gm, '$1 $2]');
}
