import { X509Certificate } from 'node:crypto';
import tls from 'node:tls';
import { isDeepStrictEqual } from 'node:util';
import { bestEffort } from '../disk/files';
import { invalidInput, messageOf, quote } from '../errors';
import { pemBlocks, readPemFile } from '../input/pem';

/** Other programs read these too, so a wrong path in one of them is not snapset's to report. */
const SHARED_VARIABLES = ['REQUESTS_CA_BUNDLE', 'CURL_CA_BUNDLE', 'SSL_CERT_FILE'];
const REMEMBERED_RESULTS = 4;

/** A file of certificate authorities. */
export interface Bundle {
  path: string;
  /** Where the path came from, for messages. */
  source: string;
}

/** Everything that decides whom a connection trusts, as plain values. */
export interface TlsSettings {
  /** The authorities that Node trusts on the calling thread. Node 20 cannot list them, but has the same on every thread. */
  nodeAuthorities: string[];
  addedAuthorities: string[];
  rejectUnauthorized: boolean;
  protocol: Pick<tls.SecureContextOptions, 'minVersion' | 'maxVersion' | 'ciphers' | 'ecdhCurve'>;
}

/** Reads the bundles that were given, and those that the environment names. */
export function resolveTlsSettings(given: Bundle[]): TlsSettings {
  const named = (source: string): Bundle[] => (process.env[source] ? [{ path: process.env[source], source }] : []);
  const ifUsable = (source: string): string[] => bestEffort(() => named(source).flatMap(certificatesIn)) ?? [];
  const added = [
    ...[...given, ...named('AWS_CA_BUNDLE')].flatMap(certificatesIn),
    ...SHARED_VARIABLES.flatMap(ifUsable),
  ];
  return {
    nodeAuthorities: nodeAuthorities(),
    // Node 20 forgets its extra authorities as soon as any other is added.
    addedAuthorities: added.length > 0 ? [...new Set([...added, ...ifUsable('NODE_EXTRA_CA_CERTS')])] : [],
    rejectUnauthorized: process.env.NODE_TLS_REJECT_UNAUTHORIZED !== '0',
    protocol: {
      minVersion: tls.DEFAULT_MIN_VERSION,
      maxVersion: tls.DEFAULT_MAX_VERSION,
      ciphers: tls.DEFAULT_CIPHERS,
      ecdhCurve: tls.DEFAULT_ECDH_CURVE,
    },
  };
}

/** A system's bundle takes tens of milliseconds and a megabyte to parse, which each call and each dataset would pay. */
function rememberingLast<Input, Result>(compute: (input: Input) => Result): (input: Input) => Result {
  let known: { input: Input; result: Result }[] = [];
  return (input) => {
    const found = known.find((each) => isDeepStrictEqual(each.input, input)) ?? { input, result: compute(input) };
    known = [found, ...known.filter((each) => each !== found)].slice(0, REMEMBERED_RESULTS);
    return found.result;
  };
}

const certificatesOf = rememberingLast((pem: string): string[] => {
  const blocks = pemBlocks(pem).filter(({ label }) => label.endsWith('CERTIFICATE'));
  if (blocks.length === 0) throw new Error('it holds no PEM certificate');
  return blocks.map(({ der }) => new X509Certificate(der).toString());
});

const knownSecureContext = rememberingLast(createSecureContext);

/** Trusts the same authorities on whichever thread it is called. */
export function secureContextOf(settings: TlsSettings): tls.SecureContext {
  return hasReplacedTlsFunction() ? createSecureContext(settings) : knownSecureContext(settings);
}

function createSecureContext(settings: TlsSettings): tls.SecureContext {
  const onThisThread = new Set(nodeAuthorities());
  const wanted = new Set(settings.nodeAuthorities);
  // The `ca` option replaces Node's authorities, even those from OpenSSL's store, which cannot be listed. So it is used
  // only where this thread trusts an authority that the calling one does not.
  const trustsTooMuch = [...onThisThread].some((authority) => !wanted.has(authority));
  const secure = tls.createSecureContext({ ...settings.protocol, ca: trustsTooMuch ? [...wanted] : undefined });
  const lacking = trustsTooMuch ? [] : [...wanted].filter((authority) => !onThisThread.has(authority));
  for (const authority of [...lacking, ...settings.addedAuthorities]) secure.context.addCACert(authority);
  return secure;
}

/**
 * Whether the application has replaced one of Node's functions, to pin a certificate or to add an authority. No worker
 * thread would have the replacement. It may have been made before snapset loaded, so only the function's text can tell.
 */
export function hasReplacedTlsFunction(): boolean {
  return (
    !String(tls.checkServerIdentity).includes('ERR_TLS_CERT_ALTNAME_INVALID') ||
    !String(tls.createSecureContext).includes('configSecureContext')
  );
}

function nodeAuthorities(): string[] {
  return (tls as { getCACertificates?(): string[] }).getCACertificates?.() ?? [];
}

function certificatesIn({ path, source }: Bundle): string[] {
  try {
    return certificatesOf(readPemFile(path));
  } catch (cause) {
    throw invalidInput(
      `${source} names ${quote(path)}, which cannot be used: ${messageOf(cause)}`,
      'Name a file of certificates in PEM form. `openssl x509 -inform der` converts a binary one.',
      cause,
    );
  }
}
