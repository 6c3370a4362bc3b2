type Middleware = <Args extends { request: unknown }, Result>(next: (args: Args) => Result) => (args: Args) => Result;

export function settingHeader(name: string, value: (body: string) => string): Middleware {
  return (next) => (args) => {
    const request = args.request as { headers: Record<string, string>; body: string };
    request.headers[name] = value(request.body);
    return next(args);
  };
}

/** The signer would hash the body again, on the calling thread. The server checks the body against this either way. */
export function withBodyHash<
  Command extends { middlewareStack: { add(middleware: Middleware, options: { step: 'build' }): void } },
>(command: Command, sha256: string | undefined): Command {
  if (sha256)
    command.middlewareStack.add(
      settingHeader('x-amz-content-sha256', () => sha256),
      { step: 'build' },
    );
  return command;
}
