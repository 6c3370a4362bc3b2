import { generateKeyPairSync } from 'node:crypto';
import fc from 'fast-check';
import { globTest } from './globs';
import { durationOption } from './options';
import { loadPublicKeys } from './signing-keys';

const seeded = { seed: 1, numRuns: 300 };

test.each([
  ['90s', 90_000],
  ['15m', 900_000],
  ['1h30m', 5_400_000],
  [' 1H 30 min ', 5_400_000],
  ['1.5h', 5_400_000],
  ['250ms', 250],
  ['2 days', 172_800_000],
  ['0', 0],
  [1500, 1500],
])('the duration %j is %d ms', (text, ms) => expect(durationOption.parse(text)).toBe(ms));

test.each(['', '15', '1h30', '-5s', '1,5h', 'soon', '5 parsecs', '1e3s', '99999d', Number.NaN])(
  '%j is refused as a duration',
  (text) => {
    expect(durationOption.safeParse(text).success).toBe(false);
  },
);

test('a duration is the sum of its parts', () => {
  const property = fc.property(
    fc.nat(99),
    fc.nat(99),
    fc.nat(99),
    (h, m, s) => durationOption.parse(`${h}h${m}m${s}s`) === ((h * 60 + m) * 60 + s) * 1000,
  );
  fc.assert(property, seeded);
});

test('any name, used as a pattern, matches itself and what is under it', () => {
  const name = fc.string({ minLength: 1 }).filter((text) => !text.includes('/'));
  fc.assert(
    fc.property(name, (text) => globTest([text])(`x/${text}/y`)),
    seeded,
  );
});

test('a damaged key is read or refused, and its text is never repeated', () => {
  const pem = generateKeyPairSync('ed25519').publicKey.export({ type: 'spki', format: 'pem' });
  const property = fc.property(fc.integer({ min: 10, max: pem.length }), fc.string(), (at, junk) => {
    let outcome;
    try {
      outcome = loadPublicKeys(pem.slice(0, at) + junk + pem.slice(at + 1))[0].type;
    } catch (error) {
      outcome = error.message.includes(pem.split('\n')[1].slice(20, 30)) ? error.message : error.code;
    }
    expect(['public', 'invalid_input']).toContain(outcome);
  });
  fc.assert(property, seeded);
});
