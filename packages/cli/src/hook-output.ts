import { execFile, spawn } from 'node:child_process';
import fs from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { promisify, stripVTControlCharacters } from 'node:util';
import { redact } from '@snapset/core/basics';
import { temporaryFolder } from './temporary-folder';
import { printable } from './text';

const TAIL_BYTES = 8192;
const MAX_LINE_LENGTH = 300;
/** No pipe holds more, so anything further comes from a daemon. */
const PIPE_BYTES = 1024 * 1024;

/** The read ends of the pipes of the hooks that are running. */
const openPipes = new Set<Socket>();

/** A daemon that a hook started would die at its next write once the pipe had no reader, so `cat` takes over. */
function handOver(pipe: Socket): void {
  const reader = spawn('command -p cat', {
    shell: true,
    detached: true,
    cwd: '/',
    env: {},
    stdio: [pipe, 2, 'ignore'],
  });
  reader.on('error', () => {}).unref();
  openPipes.delete(pipe);
  pipe.destroy();
}

process.on('exit', () => {
  for (const pipe of [...openPipes]) handOver(pipe);
});

/** Copies what a user's command prints to stderr, and remembers the end of it. */
export class HookOutput {
  private tail = Buffer.alloc(0);
  private readonly pipe: Socket;

  /**
   * Undefined if no pipe can be made. It is a named pipe because Node's own are sockets, on which a command's
   * `echo > /dev/stderr` would fail.
   */
  static async open(stderr: Writable): Promise<HookOutput | undefined> {
    let folder: string | undefined;
    try {
      folder = temporaryFolder();
      const path = join(folder, 'output');
      await promisify(execFile)('/bin/sh', ['-c', 'command -p mkfifo "$1"', 'sh', path]);
      const readEnd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      return new HookOutput(stderr, readEnd, fs.openSync(path, fs.constants.O_WRONLY));
    } catch {
      return undefined;
    } finally {
      if (folder) fs.rmSync(folder, { recursive: true, force: true });
    }
  }

  private constructor(
    private readonly stderr: Writable,
    private readonly readEnd: number,
    /** The caller gives it to the command, and then closes it. */
    readonly writeEnd: number,
  ) {
    const pipe = new Socket({ fd: readEnd, readable: true, writable: false });
    this.pipe = pipe;
    openPipes.add(pipe);
    // A daemon may keep the pipe open for ever, which must not keep snapset running.
    pipe.unref();
    pipe.on('data', (bytes: Buffer) => {
      // A slow reader of stderr slows the command, so that its output does not pile up in memory.
      pipe.pause();
      this.forward(bytes, () => pipe.resume());
    });
    pipe.on('error', () => {}).on('close', () => openPipes.delete(pipe));
  }

  /** Call it once the command has exited. Returns the last line that it printed, safe to store and to show. */
  finish(): string | undefined {
    this.readWhatIsLeft();
    if (!this.pipe.destroyed) handOver(this.pipe);
    const lines = stripVTControlCharacters(this.tail.toString()).split(/[\r\n]/);
    const line = lines.findLast((each) => each.trim() !== '');
    if (line === undefined) return undefined;
    const safe = printable(redact(line.trim()));
    return safe.length > MAX_LINE_LENGTH ? `${safe.slice(0, MAX_LINE_LENGTH).toWellFormed()}…` : safe;
  }

  /** All that the command wrote is in the pipe by now. To wait for the pipe's end would be to wait for a daemon. */
  private readWhatIsLeft(): void {
    // This emits, as `data`, what the stream has buffered while it was paused.
    while (this.pipe.read() !== null);
    if (this.pipe.destroyed) return;
    const buffer = Buffer.allocUnsafe(PIPE_BYTES);
    try {
      for (let length = 0; length < PIPE_BYTES; ) {
        const read = fs.readSync(this.readEnd, buffer, length, PIPE_BYTES - length, null);
        if (read === 0) {
          this.pipe.destroy();
          openPipes.delete(this.pipe);
          return;
        }
        this.forward(buffer.subarray(length, length + read));
        length += read;
      }
    } catch {
      // The pipe is empty, and a daemon still has it open.
    }
  }

  private forward(bytes: Buffer, onWritten?: () => void): void {
    this.tail = Buffer.concat([this.tail, bytes]).subarray(-TAIL_BYTES);
    this.stderr.write(bytes, onWritten);
  }
}
