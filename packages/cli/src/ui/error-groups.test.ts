import { groupErrors } from './error-groups';

test('a group hides only the numbers that differ between its workers', () => {
  const error = (n) => ({ code: 'rejected', message: `expected 100000 rows, got 2000${n}` });
  const groups = groupErrors([1, 2, 3, 4].map((n) => ({ name: `pod-${n}`, error: error(n) })));
  expect(groups.map(({ group }) => group.message)).toEqual(['expected 100000 rows, got …']);
});
