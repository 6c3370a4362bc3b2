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
}

/** Node's own authorities, and those of every bundle that is named. Undefined if none is. */
export function trustedAuthorities(given: Bundle[]): tls.SecureContext | undefined {
  const named = (source: string): Bundle[] => (process.env[source] ? [{ path: process.env[source], source }] : []);
  const leniently = (bundle: Bundle): string[] => bestEffort(() => certificatesIn(bundle)) ?? [];
  const added = [
    ...[...given, ...named('AWS_CA_BUNDLE')].flatMap(certificatesIn),
    ...SHARED_VARIABLES.flatMap(named).flatMap(leniently),
  ];
  if (added.length === 0) return undefined;
  // A list of authorities replaces Node's, so what it would have trusted has to be named again.
  const own = [...tls.rootCertificates, ...named('NODE_EXTRA_CA_CERTS').flatMap(leniently)];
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
