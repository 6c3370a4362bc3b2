import { BlockList, isIP } from 'node:net';
import { invalidInput } from '../errors';
import { httpUrlOf } from '../input/http-url';

export interface ProxySettings {
  /** The proxy for every request, in place of the variables. */
  proxy?: string;
  noProxy?: string;
}

/** The lower-case name wins, as it does for curl and for the AWS and Azure CLIs. */
function variable(name: string): { name: string; value: string } | undefined {
  const found = [name.toLowerCase(), name].find((candidate) => process.env[candidate]?.trim());
  return found === undefined ? undefined : { name: found, value: process.env[found]?.trim() ?? '' };
}

/** The proxy for a request, if it has one. */
export function proxyFor(settings: ProxySettings, isSecure: boolean, host: string, port: number): URL | undefined {
  const all = variable('ALL_PROXY');
  const fromEnvironment =
    variable(isSecure ? 'HTTPS_PROXY' : 'HTTP_PROXY') ?? (all && !/^socks/i.test(all.value) ? all : undefined);
  const chosen = settings.proxy === undefined ? fromEnvironment : { name: 'The proxy', value: settings.proxy };
  const exemptions = (settings.noProxy ?? variable('NO_PROXY')?.value ?? '').split(/[\s,]+/);
  if (!chosen?.value || exemptions.some((entry) => isExempt(entry.toLowerCase(), host.toLowerCase(), port)))
    return undefined;

  const text = chosen.value.includes('://') ? chosen.value : `http://${chosen.value}`;
  const url = httpUrlOf(text);
  if (url) return url;
  // The URL is not quoted, because it may hold a password.
  throw invalidInput(
    `${chosen.name} is not the URL of an HTTP proxy`,
    'Write it like http://user:password@proxy:3128, with any @ or # in the password percent-encoded.',
  );
}

/** An entry of NO_PROXY: `*`, a name with all below it, an address or a CIDR range; with a port, only that port. */
function isExempt(entry: string, host: string, port: number): boolean {
  if (entry === '*') return true;
  const [, subnet = '', bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (bits !== undefined) return isInSubnet(host, subnet, Number(bits));
  const [, name = entry, onlyPort] = (isIP(entry) ? undefined : /^\[?(.*?)\]?(?::(\d+))?$/.exec(entry)) ?? [];
  const domain = name.replace(/^\*?\./, '');
  if (domain === '' || (onlyPort !== undefined && Number(onlyPort) !== port)) return false;
  return host === domain || (!isIP(host) && host.endsWith(`.${domain}`));
}

function isInSubnet(host: string, subnet: string, bits: number): boolean {
  const family = isIP(subnet);
  if (family === 0 || family !== isIP(host) || bits > (family === 4 ? 32 : 128)) return false;
  const type = family === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(subnet, bits, type);
  return list.check(host, type);
}
