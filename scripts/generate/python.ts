import { flagOf, type OptionSpec, optionsIn } from '../../packages/core/src/options';
import { describe, type Selection, wrap } from './select';

/** Each kind's type, and the function in `_flags` that turns its value into words if that is not `text`. */
const TYPES: Record<Exclude<OptionSpec['kind'], 'choice'>, [type: string, encoder?: string]> = {
  text: ['str | None'],
  path: ['StrPath | None'],
  channel: ['str | None'],
  range: ['str | None'],
  receiptsFile: ['Iterable[str] | None', 'at_least_one'],
  address: ['int | str | None'],
  list: ['Texts'],
  switch: ['Switch'],
  integer: ['int | None'],
  duration: ['Duration'],
  positiveDuration: ['Duration'],
  size: ['Size'],
  rate: ['Size'],
  share: ['Share'],
  countOrShare: ['int | float | str | None', 'count_or_share'],
  time: ['datetime | str | None', 'moment'],
  labels: ['Mapping[str, str] | None', 'pairs("=")'],
  headers: ['Mapping[str, str] | None', 'pairs(":")'],
  privateKey: ['StrPath | None'],
  publicKeys: ['Texts'],
  waves: ['str | Iterable[int | float | str] | None', 'waves'],
};

/** Required options are left out, because each function names them as parameters of its own. */
export function pythonFields(options: Selection): string {
  const fields = optionsIn('python', options)
    .filter(([, spec]) => !spec.isRequired)
    .map(([name, spec]) => {
      const comment = wrap(
        describe(spec, (words) => words.join('_')),
        113,
      ).map((line) => `    #: ${line}\n`);
      return `${comment.join('')}    ${name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}: ${annotationOf(name, spec)}\n`;
    });
  return fields.join('');
}

function annotationOf(name: string, spec: OptionSpec): string {
  const [type, encoder] = typeOf(name, spec);
  const isRenamed = spec.flag !== undefined || spec.default === true;
  const settings = [
    encoder && `_flags.${encoder}`,
    isRenamed && `"${flagOf(name, spec).slice(2)}"`,
    spec.isSecret && 'is_secret=True',
    spec.kind === 'receiptsFile' && 'is_file=True',
  ].filter(Boolean);
  return settings.length > 0 ? `Annotated[${type}, Flag(${settings.join(', ')})]` : type;
}

function typeOf(name: string, spec: OptionSpec): [type: string, encoder?: string] {
  if (spec.default === true) return ['bool', 'switch_off'];
  if (spec.preset) return ['bool | str | None', 'switch_or_text'];
  if (spec.needsOne) return ['_AtLeastOne'];
  // A part may be named by its number, and a secret may be any text or a path.
  if (name === 'omit') return ['PartName | Iterable[PartName] | None', 'several'];
  if (name === 'validate') return ['Validators | None', 'several'];
  if (spec.isSecret && spec.kind !== 'headers') return ['StrPath | None'];
  if (spec.kind !== 'choice') return TYPES[spec.kind];
  return [`Literal[${spec.choices?.map((choice) => `"${choice}"`).join(', ')}] | None`];
}
