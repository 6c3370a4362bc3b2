/** Where a URL's connection goes. */
export function addressOf({ protocol, hostname, port }: URL): { isSecure: boolean; host: string; port: number } {
  const isSecure = protocol === 'https:';
  return { isSecure, host: bare(hostname), port: Number(port || (isSecure ? 443 : 80)) };
}

/** An IPv6 address without its brackets. */
export function bare(host: string): string {
  return host.replace(/^\[|\]$/g, '');
}
