import { normalizeIni } from './ini';

test.each([
  ['[a]\nkey = value\ns3 =\n  nested = 1\n', '[a]\nkey = value\ns3 =\n  nested = 1\n'],
  ['\uFEFF[a]\r\nKey: value\r\n', '[a]\nkey= value\n'],
  ['[profile  p ] some words\nkey = 1', '[profile p]\nkey = 1'],
  ['[a]\n  output =\n  key = 1\n', '[a]\n  key = 1\n'],
  ['[DEFAULT]\nregion = x\n\n[a]\nkey = 1', '[DEFAULT]\nregion = x\nregion = x\n\n[a]\nregion = x\nkey = 1'],
])('%j is read as %j', (text, normalized) => {
  expect(normalizeIni(text)).toBe(normalized);
});
