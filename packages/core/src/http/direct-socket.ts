import net from 'node:net';
import tls from 'node:tls';
import { KIB } from '../format/limits';
import { copyBytes, copyOf } from '../runtime/bytes';
import { addressOf } from './address';

const SPARE_BYTES = 64 * KIB;
const MAX_HEAD_BYTES = 64 * KIB;
const END_OF_HEAD = '\r\n\r\n';

/** A connection that reads straight into the caller's memory, for one reader at a time. */
export class DirectSocket {
  readonly origin: string;
  private readonly socket: net.Socket;
  /** Node names the memory for a read when the one before ends. If no reader is waiting then, it is this. */
  private readonly spare = Buffer.allocUnsafeSlow(SPARE_BYTES);
  /** What has arrived there, and has not been taken. TLS may add to it after a pause. */
  private early = Buffer.alloc(0);
  /** Holds those bytes, again and again: a thread's garbage would stay for gigabytes. */
  private room = Buffer.alloc(0);
  private target: { into: Buffer; have: number; onBytes(count: number): void } | undefined;
  private ending: { error?: Error } | undefined;
  private onNews: (() => void) | undefined;

  constructor(url: URL, secureContext: tls.SecureContext | undefined) {
    this.origin = url.origin;
    const { isSecure, host, port } = addressOf(url);
    const onread = {
      buffer: (): Buffer => this.target?.into.subarray(this.target.have) ?? this.spare,
      callback: (count: number, memory: Uint8Array): boolean => {
        this.arrived(count, memory);
        return this.shouldRead();
      },
    };
    const options = { host, port, onread };
    const servername = net.isIP(host) ? undefined : host;
    this.socket = isSecure ? tls.connect({ ...options, servername, secureContext }) : net.connect(options);
    const end = (error?: Error): void => {
      this.ending ??= { error };
      this.onNews?.();
    };
    this.socket.setNoDelay().on('error', end).on('end', end);
  }

  /** Open, and with nothing unread. */
  get isClean(): boolean {
    return this.ending === undefined && this.early.length === 0;
  }

  write(bytes: Buffer): void {
    this.socket.write(bytes);
  }

  /** Up to and with the first blank line. Undefined if the connection ends before. */
  readHead(): Promise<Buffer | undefined> {
    return this.until(() => {
      const at = this.early.indexOf(END_OF_HEAD);
      if (at < 0 && this.early.length > MAX_HEAD_BYTES) throw new Error('the headers of its answer are too long');
      return at < 0 ? undefined : copyOf(this.takeEarly(at + END_OF_HEAD.length));
    });
  }

  /** Undefined at the end. */
  readSome(): Promise<Buffer | undefined> {
    return this.until(() => (this.early.length > 0 ? copyOf(this.takeEarly(this.early.length)) : undefined));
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
    this.onNews?.();
  }

  private arrived(count: number, memory: Uint8Array): void {
    if (memory === this.spare) this.keepEarly(this.spare.subarray(0, count));
    else this.advance(count);
    this.onNews?.();
  }

  /** An idle connection does too, so as to notice that it has been closed. */
  private shouldRead(): boolean {
    return this.onNews !== undefined || this.early.length === 0;
  }

  private advance(count: number): void {
    if (!this.target) return;
    this.target.have += count;
    this.target.onBytes(count);
  }

  private keepEarly(bytes: Buffer): void {
    const length = this.early.length + bytes.length;
    if (length > this.room.length) this.room = Buffer.allocUnsafeSlow(Math.max(length, 2 * this.room.length));
    bytes.copy(this.room, this.early.copy(this.room));
    this.early = this.room.subarray(0, length);
  }

  /** They are valid until more arrive. */
  private takeEarly(most: number): Buffer {
    const taken = this.early.subarray(0, most);
    this.early = this.early.subarray(taken.length);
    return taken;
  }

  /** Reads until `look` finds something. Undefined if the connection ends first. */
  private until<T>(look: () => T | undefined): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      this.onNews = () => {
        try {
          const found = look();
          if (found === undefined && !this.ending) return;
          if (found === undefined && this.ending?.error) throw this.ending.error;
          resolve(found);
        } catch (error) {
          reject(error);
        }
        this.onNews = undefined;
      };
      this.onNews();
      if (this.shouldRead()) this.socket.resume();
    });
  }
}
