import { RecentlyUsed } from './recently-used';

test('the value that was used longest ago is dropped, and its work is stopped', () => {
  const cache = new RecentlyUsed(2);
  const get = (key) => cache.get(key, (signal) => signal);
  const [a, b] = ['a', 'b', 'a', 'c'].map(get);
  expect(get('a')).toBe(a);
  expect(a.aborted).toBe(false);
  expect(b.aborted).toBe(true);
  expect(get('b')).not.toBe(b);
});
