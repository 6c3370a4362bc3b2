import type { KeyObject } from 'node:crypto';

/** A command for a hint. It repeats the channel, since whoever copies it would otherwise change `latest`. */
export function commandHint(
  command: string,
  { channel, key }: { channel: string; key?: KeyObject },
  ...words: string[]
): string {
  const channelFlag = command === 'promote' ? ['--to', channel] : channel === 'latest' ? [] : ['--channel', channel];
  return `\`${['snapset', command, '<url>', ...words, ...channelFlag, ...(key ? ['--sign', '<key>'] : [])].join(' ')}\``;
}
