const SECTION_HEADER = /^[ \t]*\[[^\n]*\]/gm;
const DEFAULT_SECTION = /^[ \t]*\[DEFAULT\].*\n((?:(?![ \t]*\[).*\n?)*)/m;

/**
 * The AWS and Azure CLIs read their files with Python's configparser, which takes more spellings than JavaScript's
 * parsers do. This rewrites those spellings, and changes nothing else.
 */
export function normalizeIni(text: string): string {
  const plain = text
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    // Keys are in any case, and a colon is an equals sign.
    .replace(
      /^([ \t]*)([\w.-]+)([ \t]*)[:=]/gm,
      (_line, indent, key: string, gap) => `${indent}${key.toLowerCase()}${gap}=`,
    )
    // Words after a section's name are ignored.
    .replace(/^([ \t]*\[[^\]\n]*\]).+$/gm, '$1')
    .replace(/^(\[profile)[ \t]+(.*?)[ \t]*\]/gm, '$1 $2]')
    // A key with no value starts a nested section only if the next line is indented further.
    .replace(/^([ \t]+)[\w.-]+[ \t]*=[ \t]*\n(?=\1\S)/gm, '');
  // Every section inherits from [DEFAULT], and its own keys come later, so they win.
  const inherited = DEFAULT_SECTION.exec(plain)?.[1]?.trimEnd();
  return inherited ? plain.replace(SECTION_HEADER, (header) => `${header}\n${inherited}`) : plain;
}
