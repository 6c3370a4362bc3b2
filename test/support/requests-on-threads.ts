// Makes a suite send every request through a worker thread of the built package, and checks that it did.
import { resolve } from 'node:path';
import { LocalTransport } from '../../packages/core/src/http/local-transport';
import { ThreadTransport } from '../../packages/core/src/http/thread-transport';
import { TransferContext } from '../../packages/core/src/transfer/context';

globalThis.BUNDLE_FOLDER = resolve('dist');

const openNetwork = TransferContext.prototype.openNetwork;
TransferContext.prototype.openNetwork = async function () {
  this.settings.threads = 2;
  const network = await openNetwork.call(this);
  const send = network.send.bind(network);
  network.send = (request, options) => {
    this.prepareFor({ bytes: 2 ** 30, files: 0 });
    return send({ ...request, expectedBytes: 2 ** 30 }, options);
  };
  return network;
};

const requests = { local: 0, thread: 0 };
for (const [name, { prototype }] of Object.entries({ local: LocalTransport, thread: ThreadTransport })) {
  const { start } = prototype;
  prototype.start = function (...args) {
    requests[name]++;
    return start.apply(this, args);
  };
}

// A few large bodies that are not in shared memory stay on the calling thread.
afterAll(() => expect(requests.thread).toBeGreaterThan(10 * requests.local));
