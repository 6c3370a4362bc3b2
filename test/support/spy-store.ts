import { createMemoryStore } from '@snapset/core';

/** A memory store that records each request, and lets a test step in before or after it. */
export function spyStore(inner = createMemoryStore()) {
  const spy = {
    url: inner.url,
    inner,
    calls: [],
    bytes: { up: 0, down: 0 },
    before: (_call): unknown => undefined,
    after: (_call, _result): unknown => undefined,
    startUpload: inner.startUpload,
    reset() {
      spy.calls.length = 0;
      spy.bytes = { up: 0, down: 0 };
    },
    writes: () => spy.calls.filter(({ method }) => ['put', 'copy', 'delete'].includes(method)),
  };
  for (const method of ['get', 'put', 'copy', 'list', 'delete']) {
    spy[method] = async (...args) => {
      const call = {
        method,
        key: method === 'copy' ? args[1] : args[0],
        body: method === 'put' ? args[1] : undefined,
        options: args.at(-1),
      };
      spy.calls.push(call);
      await spy.before(call);
      const result = await inner[method](...args);
      spy.bytes.up += call.body?.length ?? 0;
      spy.bytes.down += result?.body?.[0]?.length ?? 0;
      await spy.after(call, result);
      return result;
    };
  }
  return spy;
}

export async function manifestOf(store) {
  return JSON.parse((await (store.inner ?? store).get('manifest.json', {})).body[0]);
}

export async function editManifest(store, edit) {
  const manifest = await manifestOf(store);
  edit(manifest);
  await putManifest(store, manifest);
}

export function putManifest(store, manifest) {
  return (store.inner ?? store).put('manifest.json', Buffer.from(JSON.stringify(manifest)), {});
}

/** Whether a call is the swap that adds the version with this message. */
export function isCommit({ method, key, body }, message) {
  return (
    method === 'put' &&
    key === 'manifest.json' &&
    JSON.parse(body).versions.some((version) => version.message === message)
  );
}

/** For `before` and `after`: runs `action` at the first call that matches. */
export function once(matches, action) {
  let done = false;
  return (call) => {
    if (done || !matches(call)) return undefined;
    done = true;
    return action(call);
  };
}
