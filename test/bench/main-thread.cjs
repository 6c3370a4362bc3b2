// Loaded with -r. Prints the CPU time of the main thread alone.
const fs = require('node:fs');

process.on('exit', () => {
  const [nanoseconds] = fs.readFileSync(`/proc/self/task/${process.pid}/schedstat`, 'utf8').split(' ');
  console.log(JSON.stringify({ mainSeconds: nanoseconds / 1e9 }));
});
