// What a thread makes of a server's answers, down to the bytes on the connection.
import { once } from 'node:events';
import net from 'node:net';
import { setImmediate as turn } from 'node:timers/promises';
import { LOOPBACK } from '../services/process';
import { afterTest } from '../support/cleanup';
import { get } from '../support/downloads';
import { MIB, noise } from '../support/trees';

const head = (status, ...fields) => [`HTTP/1.1 ${status}`, ...fields, '', ''].join('\r\n');
const HELLO = `${head('200 OK', 'Content-Length: 5')}hello`;
const CHUNKED = `${head('200 OK', 'Transfer-Encoding: chunked')}2\r\nhe\r\n3\r\nllo\r\n0\r\n\r\n`;

/** A server that says exactly what `answer` writes. */
async function rawServer(answer) {
  const [sockets, requests] = [[], []];
  const server = net.createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on('error', () => {}));
    socket.on('data', (request) => answer(socket, requests.push(`${request}`)));
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  afterTest(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { url: `http://${LOOPBACK}:${server.address().port}`, server, sockets, requests };
}

const DELIVERIES = Object.entries({
  'at once': (socket, text) => socket.write(text),
  async 'byte by byte'(socket, text) {
    for (const byte of text) await turn(socket.write(byte));
  },
});

describe.each(DELIVERIES)('an answer that comes %s', (_name, deliver) => {
  test.each([
    ['a stated length', HELLO, 200, 'hello', 1],
    ['no body', head('200 OK', 'Content-Length: 0'), 200, '', 1],
    ['a refusal', `${head('403 Forbidden', 'content-length: 2')}no`, 403, 'no', 1],
    ['chunks', CHUNKED, 200, 'hello', 2],
    ['early hints', head('103 Early Hints', 'Link: </a>') + HELLO, 200, 'hello', 2],
    ['a length that is not its own', head('304 Not Modified', 'Content-Length: 5'), 304, '', 2],
    ['a wish to close', `${head('200 OK', 'Connection: close', 'Content-Length: 5')}hello`, 200, 'hello', 2],
    ['HTTP/1.0', HELLO.replace('1.1', '1.0'), 200, 'hello', 2],
  ])('with %s is read twice', async (_name, text, statusCode, body, connections) => {
    const { url, sockets } = await rawServer((socket) => deliver(socket, text));
    expect([await get(url), await get(url)]).toEqual(Array(2).fill({ statusCode, body, counted: body.length }));
    expect(sockets).toHaveLength(connections);
  });

  test.each([
    ['its stated length', HELLO],
    ['no length', `${head('200 OK')}hello`],
  ])('with %s, and then the end of the connection, is whole', async (_name, text) => {
    const { url } = await rawServer(async (socket) => {
      await deliver(socket, text);
      socket.end();
    });
    expect(await get(url)).toMatchObject({ body: 'hello' });
  });

  test.each([
    ['nothing', '', 'ECONNRESET'],
    ['half a head', HELLO.slice(0, 20), 'ECONNRESET'],
    ['half a body', HELLO.slice(0, -1), 'ECONNRESET'],
    ['half of its chunks', CHUNKED.slice(0, -5), 'ECONNRESET'],
    ['no HTTP', 'SSH-2.0\r\n\r\n', 'HPE_INVALID_CONSTANT'],
    ['two lengths', head('200 OK', 'Content-Length: 5', 'Content-Length: 6'), expect.stringMatching(/^HPE_/)],
  ])('with %s fails', async (_name, text, code) => {
    const { url } = await rawServer(async (socket) => {
      await deliver(socket, text);
      socket.end();
    });
    await expect(get(url)).rejects.toMatchObject({ code });
  });
});

test('the request goes out as it was signed', async () => {
  const { url, requests } = await rawServer((socket) => socket.write(HELLO));
  await get(url);
  expect(requests).toEqual([
    `GET /a//../%2f?b HTTP/1.1\r\nconnection: keep-alive\r\nrange: bytes=0-\r\nHost: ${new URL(url).host}\r\n\r\n`,
  ]);
});

test('large bodies fill buffers of any size, side by side', async () => {
  const bodies = [1, 2, 3, 4].map((n) => noise(3 * MIB + n, `${n}`).toString('latin1'));
  const { url, sockets } = await rawServer((socket, number) => {
    const body = bodies[(number - 1) % bodies.length];
    socket.write(head('206 Partial Content', `Content-Length: ${body.length}`) + body, 'latin1');
  });
  for (const sizes of [[MIB], [1, 65_535, 65_536, 65_537, 700_001]]) {
    const results = await Promise.all(bodies.map(() => get(url, { sizes })));
    expect(results.map(({ body }) => bodies.indexOf(body)).sort()).toEqual([0, 1, 2, 3]);
  }
  expect(sockets).toHaveLength(4);
});

test.each([
  ['was left in mid-body', HELLO, 3],
  ['said more than it stated', `${HELLO}${head('200 OK', 'Content-Length: 4')}evil`, undefined],
])('a connection that %s is not used again', async (_name, first, most) => {
  const { url, sockets } = await rawServer((socket, number) => socket.write(number === 1 ? first : HELLO));
  await get(url, { most });
  expect([(await get(url)).body, sockets.length]).toEqual(['hello', 2]);
});

test('nor is one that the server closed while it was idle, or one to another server', async () => {
  const [one, other] = [
    await rawServer((socket) => socket.write(HELLO)),
    await rawServer((socket) => socket.write(HELLO)),
  ];
  await get(one.url);
  await get(other.url);
  await once(one.sockets[0].end(), 'close');
  expect([(await get(one.url)).body, one.sockets.length, other.requests.length]).toEqual(['hello', 2, 1]);
});

test('endless headers, a reset and a closed port are errors', async () => {
  const { url, server } = await rawServer((socket, number) =>
    number === 1 ? socket.write(`HTTP/1.1 200 OK\r\nA: ${'a'.repeat(MIB)}`) : socket.resetAndDestroy(),
  );
  await expect(get(url)).rejects.toThrow('too long');
  await expect(get(url)).rejects.toMatchObject({ code: 'ECONNRESET' });
  server.close();
  await expect(get(url)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
});
