// One pass of SHA-256 over a file, which is the least that a publish must do before it knows the version's id.
const { createHash } = require('node:crypto');
const fs = require('node:fs');

const hash = createHash('sha256');
const buffer = Buffer.allocUnsafe(1 << 20);
const fd = fs.openSync(process.argv[2]);
for (let count = fs.readSync(fd, buffer); count > 0; count = fs.readSync(fd, buffer))
  hash.update(buffer.subarray(0, count));
console.log(hash.digest('hex'));
