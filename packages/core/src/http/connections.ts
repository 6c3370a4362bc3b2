import http from 'node:http';
import https from 'node:https';
import type { SecureContext } from 'node:tls';
import { afterIdle } from '../runtime/system';
import { type Bundle, contextTrusting } from './authorities';
import { DirectSocket } from './direct-socket';

/** Idle connections are closed soon, since nobody tells a thread that a call has ended. */
const IDLE_MS = 1000;

const byTrust = new Map<string, Connections>();

/** One thread's connections that trust the same authorities: an agent for uploads, and sockets for downloads. */
export class Connections {
  readonly agent: http.Agent;
  private readonly secureContext: SecureContext | undefined;
  private readonly idle = new Set<DirectSocket>();
  private users = 0;
  private cancelClosing = (): void => {};

  private constructor(
    private readonly name: string,
    isSecure: boolean,
    bundles: Bundle[],
  ) {
    this.secureContext = isSecure ? contextTrusting(bundles) : undefined;
    this.agent = new (isSecure ? https : http).Agent({ keepAlive: true, secureContext: this.secureContext });
  }

  /** Call `leave` when the request has ended. */
  static enter(url: URL, bundles: Bundle[]): Connections {
    const isSecure = url.protocol === 'https:';
    const name = JSON.stringify([isSecure, bundles]);
    const connections = byTrust.get(name) ?? new Connections(name, isSecure, bundles);
    byTrust.set(name, connections);
    connections.users++;
    connections.cancelClosing();
    return connections;
  }

  takeSocket(url: URL): DirectSocket {
    // The last used first, so that the rest may time out.
    const socket = [...this.idle].findLast(({ origin }) => origin === url.origin);
    if (!socket) return new DirectSocket(url, this.secureContext);
    this.idle.delete(socket);
    if (socket.isClean) return socket;
    socket.destroy();
    return this.takeSocket(url);
  }

  giveSocket(socket: DirectSocket): void {
    this.idle.add(socket);
  }

  leave({ wasAnswered }: { wasAnswered: boolean }): void {
    // What cut this connection has most likely cut the idle ones too.
    if (!wasAnswered) this.retire();
    if (--this.users > 0) return;
    this.cancelClosing = afterIdle(IDLE_MS, () => {
      this.retire();
      this.agent.destroy();
      for (const socket of this.idle) socket.destroy();
    });
  }

  private retire(): void {
    if (byTrust.get(this.name) === this) byTrust.delete(this.name);
  }
}
