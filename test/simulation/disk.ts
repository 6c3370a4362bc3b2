import fs from 'node:fs';

/** The folders whose disk is full just now. */
export const fullFolders = new Set<string>();

/** Consumers write to a real folder. This keeps that work off the thread pool, dates files by the simulation's clock, and lets a disk fill up. */
export function simulateDisk(now: () => number) {
  fs.fsync = (_fd, callback) => callback(null);
  fs.promises.rm = async (path, how) => fs.rmSync(path, how);
  const around = (name, wrapper) => {
    const real = fs[name];
    fs[name] = (...args) => wrapper(() => real(...args), ...args);
  };
  const needRoom = (path, name) => {
    if ([...fullFolders].some((folder) => `${path}`.startsWith(`${folder}/`)))
      throw Object.assign(new Error(`ENOSPC: no space left on device, ${name}`), { code: 'ENOSPC' });
  };
  for (const [name, pathAt] of Object.entries({ writeFileSync: 0, mkdirSync: 0, symlinkSync: 1, linkSync: 1 }))
    around(name, (call, ...args) => needRoom(args[pathAt], name) ?? call());

  const staged = new Set();
  around('openSync', (call, path, flags) => {
    const isStaged = flags === 'wx' && `${path}`.includes('/staging/');
    if (isStaged) needRoom(path, 'open');
    const fd = call();
    if (isStaged) staged.add(fd);
    return fd;
  });
  around('writeSync', (call, fd) => {
    const written = call();
    if (staged.has(fd)) fs.futimesSync(fd, now() / 1000, now() / 1000);
    return written;
  });
  around('closeSync', (call, fd) => {
    staged.delete(fd);
    return call();
  });
}
