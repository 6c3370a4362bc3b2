import { type Network, nextTurn } from '@snapset/core';
import { checkAnswer, type Middleware } from './answers';
import { credentialsAreBad, type Failure, failureOf, foundNoCredentials, isDenial } from './errors';
import { type RequestHandler, requestHandlerFor, type SendOptions } from './request-handler';
import { type ClientTarget, type Keys, keysBesideProfile, type Profile, readProfile } from './settings';

const QUIET = 'AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED';
/** Less is the ordinary noise of a `Date` header, and cannot have been why a request was refused. */
const CLOCK_CORRECTION_MS = 60_000;
const MAX_RENEWAL_INTERVAL_MS = 60_000;
const MAX_CORRECTIONS = 2;
/** How Alibaba, Tencent, Huawei and others refuse a bucket in the path. */
const PATH_STYLE_REFUSED =
  /SecondLevelDomainForbidden|PathStyleDomainForbidden|InvalidPathAccess|PathStyleRequestNotAllowed|virtual.?host/i;
const REGION_PATTERN = /^[a-z0-9-]{1,40}$/;

const silence = (): void => {};

/** The parts of the SDK's clients and commands that are used here. */
export interface SdkClient {
  config: { region: () => Promise<string>; systemClockOffset: number };
  // biome-ignore lint/suspicious/noExplicitAny: each service types this by its own union of commands.
  send(command: any, options: SendOptions): Promise<unknown>;
}

export interface Command<Output> {
  middlewareStack: { add(middleware: Middleware, options: { step: 'deserialize'; priority?: 'low' }): void };
  resolveMiddleware(...args: never[]): (...args: never[]) => Promise<{ output: Output }>;
}

/** What every client of snapset's is made with. */
export interface ClientBasics {
  maxAttempts: number;
  profile: string | undefined;
  credentials: Keys | undefined;
  endpoint: string | undefined;
  systemClockOffset: number;
  requestHandler: RequestHandler;
  /** The SDK warns on the console through a logger that it was not given, and the library prints nothing. */
  logger: Record<'debug' | 'info' | 'warn' | 'error', () => void>;
  // These two reach the SDK's credential chain. Without them it reads ~/.aws once in the life of the process, and
  // signs in to SSO past the proxy.
  ignoreCache: boolean;
  clientConfig: Pick<ClientBasics, 'requestHandler'>;
}

/** What the service's refusals have shown. It outlives a client. */
export interface Learned {
  /** Set once the service has named another region than the configured one. */
  region?: string;
  /** Some providers take a bucket only as a part of the host's name. */
  refusesPathStyle?: boolean;
}

export type CreateClient<Client> = (basics: ClientBasics, profile: Profile, learned: Learned) => Promise<Client>;

/**
 * An SDK client: the caller's, or snapset's own. A client holds on to what it has learned, good or bad, so snapset's is
 * replaced when that may have gone bad. The region and the clock's offset outlive it.
 */
export class ClientHolder<Client extends SdkClient> {
  private client: Promise<Client> | undefined;
  private readonly learned: Learned = {};
  private clockOffset = 0;
  private denials = { since: 0, last: 0, renewAgainAt: 0 };

  private constructor(
    private readonly create: (holder: ClientHolder<Client>) => Promise<Client>,
    /** Undefined for the caller's client, which has its own. */
    private readonly network?: Network,
  ) {}

  static over<Client extends SdkClient>(given: Client): ClientHolder<Client> {
    return new ClientHolder(async () => given);
  }

  static to<Client extends SdkClient>(
    destination: ClientTarget,
    network: Network,
    create: CreateClient<Client>,
  ): ClientHolder<Client> {
    return new ClientHolder(async (holder) => {
      const profile = await readProfile(destination.profile);
      const { ca_bundle: path } = profile.values;
      if (path) network.alsoTrust({ path, source: `The ca_bundle of the AWS profile ${profile.name}` });
      const requestHandler = requestHandlerFor(network);
      const basics = {
        // snapset retries by itself, and has to know about every attempt at a swap.
        maxAttempts: 1,
        profile: destination.profile,
        credentials: keysBesideProfile(destination, profile),
        endpoint: destination.endpointUrl,
        systemClockOffset: holder.clockOffset,
        requestHandler,
        logger: { debug: silence, info: silence, warn: silence, error: silence },
        ignoreCache: true,
        clientConfig: { requestHandler },
      };
      // The first client and its first request each take tens of milliseconds, so the application gets a turn between.
      await nextTurn();
      return create(basics, profile, holder.learned).finally(nextTurn);
    }, network);
  }

  async region(): Promise<string> {
    return (await this.current()).config.region();
  }

  /**
   * One request. If the service refuses it for its region or its time, it is sent again as corrected: it cannot have
   * been applied. `isOptional`: a denial is an answer, and says nothing about the credentials.
   */
  async send<Output>(
    make: () => Command<Output>,
    signal?: AbortSignal,
    { isOptional = false, expectedBytes }: { isOptional?: boolean; expectedBytes?: number } = {},
  ): Promise<Output> {
    for (let corrections = 0; ; corrections++) {
      const pending = this.current();
      const client = await pending;
      const region = await client.config.region();
      const offset = client.config.systemClockOffset;
      const command = make();
      let wasSent = false;
      const noteSending: Middleware = (next) => (args) => {
        wasSent = true;
        return next(args);
      };
      command.middlewareStack.add(noteSending, { step: 'deserialize' });
      command.middlewareStack.add(checkAnswer, { step: 'deserialize', priority: 'low' });
      // Credentials or a session that never came, or failed to. The SDK would hand out the same promise for ever.
      const dropIfUnsent = (): void => void (wasSent || this.drop(pending));
      signal?.addEventListener('abort', dropIfUnsent);
      try {
        return (await client.send(command, { abortSignal: signal, expectedBytes })) as Output;
      } catch (error) {
        const failure = failureOf(error);
        const correctionMs = Math.abs(client.config.systemClockOffset - offset);
        const isTimeCorrected = correctionMs > CLOCK_CORRECTION_MS && [400, 403].includes(failure.status ?? 0);
        const mayRepeat = corrections < MAX_CORRECTIONS && !signal?.aborted;
        const isRedirected =
          wasSent && (this.followRedirect(failure, region, pending) || this.leavePathStyle(failure, pending));
        if (mayRepeat && wasSent && (isRedirected || isTimeCorrected)) continue;
        if (!wasSent || credentialsAreBad(failure) || (isDenial(failure) && !isOptional && this.isTimeToRenewClient()))
          this.drop(pending);
        // The SDK gives the instance's metadata service one second, once, and then says that there are no credentials.
        if (mayRepeat && foundNoCredentials(failure)) continue;
        throw error;
      } finally {
        this.clockOffset = client.config.systemClockOffset;
        signal?.removeEventListener('abort', dropIfUnsent);
      }
    }
  }

  private current(): Promise<Client> {
    if (!this.client) {
      const creating = this.create(this);
      this.client = creating;
      creating.catch(() => this.drop(creating));
    }
    return this.client;
  }

  /** Requests that failed side by side replace it once. */
  private drop(client: Promise<Client>): void {
    if (this.client === client) this.client = undefined;
  }

  private followRedirect({ status, region }: Failure, usedRegion: string, client: Promise<Client>): boolean {
    const isElsewhere = region !== undefined && region !== usedRegion && REGION_PATTERN.test(region);
    if (!this.network || !isElsewhere || ![301, 307, 400].includes(status ?? 0)) return false;
    this.learned.region = region;
    this.drop(client);
    return true;
  }

  private leavePathStyle({ name, reason }: Failure, client: Promise<Client>): boolean {
    if (!this.network || !PATH_STYLE_REFUSED.test(`${name} ${reason}`)) return false;
    this.learned.refusesPathStyle = true;
    this.drop(client);
    return true;
  }

  /** A plain denial most likely comes from a policy, but the file of keys may have changed. So it is read again, ever less often. */
  private isTimeToRenewClient(): boolean {
    const now = performance.now();
    const { denials } = this;
    if (denials.since === 0 || now - denials.last > 5 * MAX_RENEWAL_INTERVAL_MS) denials.since = now;
    denials.last = now;
    if (now < denials.renewAgainAt) return false;
    denials.renewAgainAt = now + Math.min(1000 + now - denials.since, MAX_RENEWAL_INTERVAL_MS);
    return true;
  }
}

/** The SDK warns about Node 20 as a client is made, and the library prints nothing. */
export function quietly<T>(create: () => T): T {
  const before = process.env[QUIET];
  process.env[QUIET] = 'true';
  try {
    return create();
  } finally {
    if (before === undefined) delete process.env[QUIET];
    else process.env[QUIET] = before;
  }
}
