/** Returns a function that gives the content type of a file's object in the files layout. */
export async function loadContentTypes(): Promise<(path: string) => string | undefined> {
  // Loaded here because its table takes longer to parse than a small publish takes to run.
  const { lookup } = (await import('mime-types')).default;
  return (path) => lookup(`/${path}`) || undefined;
}
