import { proxyFor } from './proxies';

const proxy = 'http://proxy.invalid:3128';

test.each([
  ['*', 'a.example', false],
  ['example', 'a.example', false],
  ['.example', 'example', false],
  ['*.EXAMPLE', 'a.b.example', false],
  ['ample', 'a.example', true],
  ['other, a.example:443', 'a.example', false],
  ['a.example:80', 'a.example', true],
  ['10.0.0.0/8', '10.1.2.3', false],
  ['10.0.0.0/8', '11.1.2.3', true],
  ['2.3', '10.1.2.3', true],
  ['::1', '::1', false],
  ['[::1]:443', '::1', false],
  ['10.0.0.0/99,,', '10.1.2.3', true],
])('with NO_PROXY=%s, whether %s takes the proxy is %s', (noProxy, host, isProxied) => {
  expect(proxyFor({ proxy, noProxy }, true, host, 443) !== undefined).toBe(isProxied);
});

test('a proxy needs no scheme, may be turned off, and is not shown if it is wrong', () => {
  expect(proxyFor({ proxy: 'proxy.invalid:3128' }, true, 'a', 443).href).toBe(`${proxy}/`);
  expect(proxyFor({ proxy: '' }, true, 'a', 443)).toBeUndefined();
  expect(() => proxyFor({ proxy: 'socks5://u:secret@p' }, true, 'a', 443)).toThrow(
    /^The proxy is not the URL of an HTTP proxy$/,
  );
});
