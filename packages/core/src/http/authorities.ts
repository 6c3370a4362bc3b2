import { X509Certificate } from 'node:crypto';
import tls from 'node:tls';
import { bestEffort } from '../disk/files';
import { invalidInput, messageOf, quote } from '../errors';
import { pemBlocks, readPemFile } from '../input/pem';

/** Other programs read these too, and a path in them that is wrong is no business of snapset's. */
const SHARED_VARIABLES = ['REQUESTS_CA_BUNDLE', 'CURL_CA_BUNDLE', 'SSL_CERT_FILE'];

export interface Bundle {
  path: string;
  /** Where the path came from, for messages. */
  source: string;
  /** One that cannot be used is passed over. */
  isOptional?: boolean;
  /** Node trusts it already. */
  isNodesOwn?: boolean;
}

/** With those that the environment names. */
export function allBundles(given: Bundle[]): Bundle[] {
  const named = (source: string, traits: Partial<Bundle> = {}): Bundle[] =>
    process.env[source] ? [{ path: process.env[source], source, ...traits }] : [];
  return [
    ...given,
    ...named('AWS_CA_BUNDLE'),
    ...SHARED_VARIABLES.flatMap((name) => named(name, { isOptional: true })),
    ...named('NODE_EXTRA_CA_CERTS', { isOptional: true, isNodesOwn: true }),
  ];
}

/** Node's own authorities, and those of the bundles. Undefined if they add none. */
export function contextTrusting(bundles: Bundle[]): tls.SecureContext | undefined {
  const read = (bundle: Bundle): string[] =>
    bundle.isOptional ? (bestEffort(() => certificatesIn(bundle)) ?? []) : certificatesIn(bundle);
  const added = bundles.filter(({ isNodesOwn }) => !isNodesOwn).flatMap(read);
  if (added.length === 0) return undefined;
  // A list of authorities replaces Node's, so what it would have trusted has to be named again.
  const own = [...tls.rootCertificates, ...bundles.filter(({ isNodesOwn }) => isNodesOwn).flatMap(read)];
  return tls.createSecureContext({ ca: [...new Set([...own, ...added])] });
}

function certificatesIn({ path, source }: Bundle): string[] {
  try {
    const blocks = pemBlocks(readPemFile(path)).filter(({ label }) => label.endsWith('CERTIFICATE'));
    if (blocks.length === 0) throw new Error('it holds no PEM certificate');
    return blocks.map(({ der }) => new X509Certificate(der).toString());
  } catch (cause) {
    throw invalidInput(
      `${source} names ${quote(path)}, which cannot be used: ${messageOf(cause)}`,
      'Name a file of certificates in PEM form. `openssl x509 -inform der` converts a binary one.',
      cause,
    );
  }
}
