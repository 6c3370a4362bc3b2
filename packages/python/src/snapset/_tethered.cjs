// The command, stopped once its input closes: a publish must not go on to commit after its job was killed.
process.stdin.on('end', () => process.kill(process.pid, 'SIGTERM'));
process.stdin.resume().unref();
require('./_bundle/cli.cjs');
