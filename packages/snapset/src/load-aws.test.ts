import { execFileSync } from 'node:child_process';
import { PARTS } from './load-aws';

test('the S3 client has each part that is loaded ahead of it', () => {
  const program = `const own = require('node:module').createRequire(require.resolve('@aws-sdk/client-s3'));
    require('@aws-sdk/client-s3');
    console.log(JSON.stringify(process.argv.slice(1).filter((part) => !require.cache[own.resolve(part)])));`;
  expect(JSON.parse(execFileSync(process.execPath, ['-e', program, ...PARTS], { encoding: 'utf8' }))).toEqual([]);
});
