// The one file that loads google-auth-library.
import { messageOf, type Network, reasonOf } from '@snapset/core';
import type { AuthClient, GoogleAuth, gaxios, JWTInput } from 'google-auth-library';
import { type CredentialsFile, findCredentialsFile, unusableFileError } from './credentials-file';
import { tokenFromMetadataServer } from './metadata-server';
import { tokenFetch } from './token-fetch';

type Library = typeof import('google-auth-library');

/** Impersonation and federation take no narrower scope. The account's roles say what the token may do. */
const SCOPE = 'https://www.googleapis.com/auth/cloud-platform';

/** Application Default Credentials. The library's own search would also run `gcloud`, for a project that is not needed. */
export async function createAuthClient(network: Network): Promise<AuthClient> {
  const file = findCredentialsFile();
  const library = await import('google-auth-library');
  const client = file ? clientFromFile(library, file, network) : metadataClient(library, network);
  client.quotaProjectId = process.env.GOOGLE_CLOUD_QUOTA_PROJECT || client.quotaProjectId;
  return client;
}

function metadataClient({ OAuth2Client, gcpMetadata }: Library, network: Network): AuthClient {
  const client = new OAuth2Client();
  client.refreshHandler = () => tokenFromMetadataServer(network, gcpMetadata.getGCPResidency());
  return client;
}

function clientFromFile(library: Library, { path, content }: CredentialsFile, network: Network): AuthClient {
  const transporter = new library.gaxios.Gaxios({
    fetchImplementation: tokenFetch(network, content.token_uri ?? content.source_credentials?.token_uri),
    // The network chooses the proxy, so the library need not load an agent for one.
    noProxy: [/^/],
  });
  // snapset retries by itself.
  transporter.interceptors.request.add({
    resolved: async (request) => ({ ...request, retry: false, retryConfig: undefined }),
  });

  /** The library calls `fromJSON` again, with no options, for the credentials that impersonate an account. */
  class AuthOnNetwork extends library.GoogleAuth {
    override fromJSON(
      json: JWTInput,
      options?: Parameters<GoogleAuth['fromJSON']>[1],
    ): ReturnType<GoogleAuth['fromJSON']> {
      const client = super.fromJSON(json, { ...options, transporter });
      shareWithTokenExchange(client, transporter);
      return client;
    }
  }
  // The library takes only the account from this URL, and would ignore a private endpoint in it.
  const impersonationUrl = content.service_account_impersonation_url;
  const withEndpoint = { ...content, endpoint: impersonationUrl && new URL(impersonationUrl).origin };
  try {
    return new AuthOnNetwork({ scopes: SCOPE }).fromJSON(withEndpoint);
  } catch (error) {
    throw unusableFileError(path, reasonOf(messageOf(error)));
  }
}

/** A federated client makes its own transporter for the exchange of tokens. One with a client certificate has to keep it. */
function shareWithTokenExchange(client: AuthClient, transporter: gaxios.Gaxios): void {
  const { stsCredential } = client as { stsCredential?: { transporter: gaxios.Gaxios } };
  if (stsCredential && !stsCredential.transporter.defaults.agent) stsCredential.transporter = transporter;
}
