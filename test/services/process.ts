import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';

export const LOOPBACK = '127.0.0.1';

export async function freePort() {
  const server = net.createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as net.AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = net.connect(port, LOOPBACK);
    socket.on('connect', () => resolve(socket.destroy())).on('error', () => resolve(false));
  });
}

/** Linux only: elsewhere there is no table to read. */
function listensEverywhere(port) {
  const wildcard = new RegExp(`: 0+:${port.toString(16).padStart(4, '0')} 0+:0000 0A`, 'i');
  return ['/proc/net/tcp', '/proc/net/tcp6'].some(
    (table) => fs.existsSync(table) && wildcard.test(fs.readFileSync(table, 'utf8')),
  );
}

/** Starts a process. With a port, waits until it listens there. */
export async function startProcess(command, args, { port = 0, env = {}, stopSignal = 'SIGKILL' } = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let ended = false;
  const keep = (data) => {
    output = (output + data).slice(-4000);
  };
  child.stdout.on('data', keep);
  child.stderr.on('data', keep);
  const exited = new Promise((resolve) => child.on('exit', resolve).on('error', resolve)).then((outcome) => {
    keep(`\n${outcome}`);
    ended = true;
  });
  const kill = () => child.kill(stopSignal as NodeJS.Signals);
  process.on('exit', kill);
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await exited;
  };
  for (let tries = 0; port && !(await accepts(port)); tries++) {
    if (ended || tries > 1200) {
      await stop();
      throw new Error(`${command} ${args[0]} did not start:\n${output}`);
    }
    await delay(100);
  }
  if (port && listensEverywhere(port)) {
    await stop();
    throw new Error(`${command} listens on every interface, and not on loopback alone`);
  }
  return { url: `http://${LOOPBACK}:${port}`, stop };
}
