import type net from 'node:net';
import { KIB } from '../format/limits';
import { copyBytes, copyOf } from '../runtime/bytes';

const SPARE_BYTES = 64 * KIB;
const MAX_HEAD_BYTES = 64 * KIB;
const END_OF_HEAD = '\r\n\r\n';

/** A connection that reads straight into the caller's memory, for one reader at a time. */
export class DirectSocket {
  private readonly socket: net.Socket;
  /** Node asks for the memory of each read as the one before ends. It gets this if no reader is waiting then. */
  private readonly spare = Buffer.allocUnsafeSlow(SPARE_BYTES);
  /** What has arrived in the spare buffer and has not been taken. TLS may add to it after a pause. */
  private early = Buffer.alloc(0);
  /** The memory behind `early`. It is reused, because a thread collects its garbage only after gigabytes. */
  private earlyMemory = Buffer.alloc(0);
  private target: { into: Buffer; have: number; onBytes(count: number): void } | undefined;
  private ending: { error?: Error } | undefined;
  private onChange: (() => void) | undefined;

  constructor(connect: (onread: net.OnReadOpts) => net.Socket) {
    const onread = {
      buffer: (): Buffer => this.target?.into.subarray(this.target.have) ?? this.spare,
      callback: (count: number, memory: Uint8Array): boolean => {
        this.arrived(count, memory);
        return this.shouldRead();
      },
    };
    this.socket = connect(onread);
    const end = (error?: Error): void => {
      this.ending ??= { error };
      this.onChange?.();
    };
    this.socket.setNoDelay().on('error', end).on('end', end);
  }

  /** Whether the connection is open, with nothing unread. */
  get isClean(): boolean {
    return this.ending === undefined && this.early.length === 0;
  }

  /** An idle connection must not keep the process alive. */
  setIdle(isIdle: boolean): void {
    if (isIdle) this.socket.unref();
    else this.socket.ref();
  }

  write(bytes: Buffer): void {
    this.socket.write(bytes);
  }

  /** Reads through the first blank line. Returns undefined if the connection ends before. */
  readHead(): Promise<Buffer | undefined> {
    return this.until(() => {
      const at = this.early.indexOf(END_OF_HEAD);
      if (at < 0 && this.early.length > MAX_HEAD_BYTES) throw new Error('the headers of its answer are too long');
      return at < 0 ? undefined : copyOf(this.takeEarly(at + END_OF_HEAD.length));
    });
  }

  /** Returns undefined once the connection has ended. */
  readSome(maxBytes = Number.POSITIVE_INFINITY): Promise<Buffer | undefined> {
    return this.until(() => (this.early.length > 0 ? copyOf(this.takeEarly(maxBytes)) : undefined));
  }

  /** False if the connection ends before the buffer is full. */
  async fill(into: Buffer, onBytes: (count: number) => void): Promise<boolean> {
    const target = { into, have: 0, onBytes };
    this.target = target;
    const isFull = await this.until(() => {
      this.advance(copyBytes(this.takeEarly(into.length - target.have), into, target.have));
      if (target.have < into.length) return undefined;
      this.target = undefined;
      return true;
    });
    return isFull ?? false;
  }

  destroy(): void {
    this.socket.destroy();
    this.ending ??= {};
    this.onChange?.();
  }

  private arrived(count: number, memory: Uint8Array): void {
    if (memory === this.spare) this.keepEarly(this.spare.subarray(0, count));
    else this.advance(count);
    this.onChange?.();
  }

  /** Keep reading while idle, to detect that the server closed the socket. */
  private shouldRead(): boolean {
    return this.onChange !== undefined || this.early.length === 0;
  }

  private advance(count: number): void {
    if (!this.target) return;
    this.target.have += count;
    this.target.onBytes(count);
  }

  private keepEarly(bytes: Buffer): void {
    const length = this.early.length + bytes.length;
    if (length > this.earlyMemory.length)
      this.earlyMemory = Buffer.allocUnsafeSlow(Math.max(length, 2 * this.earlyMemory.length));
    bytes.copy(this.earlyMemory, this.early.copy(this.earlyMemory));
    this.early = this.earlyMemory.subarray(0, length);
  }

  /** The bytes are valid until more arrive. */
  private takeEarly(maxBytes: number): Buffer {
    const taken = this.early.subarray(0, maxBytes);
    this.early = this.early.subarray(taken.length);
    return taken;
  }

  /** Reads until `look` finds something. Undefined if the connection ends first. */
  private until<T>(look: () => T | undefined): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      this.onChange = () => {
        try {
          const found = look();
          if (found === undefined && !this.ending) return;
          if (found === undefined && this.ending?.error) throw this.ending.error;
          resolve(found);
        } catch (error) {
          reject(error);
        }
        this.onChange = undefined;
      };
      this.onChange();
      if (this.shouldRead()) this.socket.resume();
    });
  }
}
