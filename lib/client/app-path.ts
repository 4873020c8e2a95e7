/** The address of a path of the console, for whatever does not go through Next's router. */
export function appPath(path: string): string {
  return `${process.env.NEXT_PUBLIC_BASE_PATH ?? ''}${path}`;
}
