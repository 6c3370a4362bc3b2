import { initialWindow, nextWindow } from './window-control';

/** Samples of a full window, a second apart. */
function after(rates, state = initialWindow(100)) {
  return rates.reduce(
    (before, rate, at) => nextWindow(before, { type: 'sample', now: 1000 * at, load: before.size, rate, growth: 1.5 }),
    state,
  );
}

test.each([
  ['probes a larger size after the first sample', [100], 12],
  ['goes on growing while throughput follows', [100, 150, 225], 27],
  ['goes back if the probe gains nothing', [100, 100], 8],
  ['shrinks by a fifth if a later probe gains nothing', [100, 150, 150], 9.6],
  ['keeps twice a small gain', [100, 110], 9.6],
  ['asks to see a gain again once it is steady', [100, 100, 100, 150], 8],
  ['believes a gain that shows twice', [100, 100, 100, 150, 100, 150], 18],
])('the window %s', (_name, rates, size) => {
  expect(after(rates).size).toBeCloseTo(size);
});

test('it never grows past its largest size', () => {
  expect(after([100, 150, 225, 340], initialWindow(20)).size).toBe(20);
});

test('failures halve what is in use, and those of one moment count once', () => {
  const failure = (now) => ({ type: 'failure', now, load: 6 });
  const halved = nextWindow(initialWindow(100), failure(0));
  expect(halved.size).toBe(3);
  expect(nextWindow(halved, failure(499))).toBe(halved);
  expect(nextWindow(halved, failure(500)).size).toBe(1.5);
});
