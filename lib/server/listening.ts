export function httpAddress(host: string, port: number): string {
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}

/** Explains why a server could not listen. `setting` is what chooses its port. */
export function listenFailure(error: unknown, host: string, port: number, setting: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === 'EADDRINUSE')
    return new Error(`Port ${port} on ${host} is already in use. Choose another with ${setting}.`);
  if (code === 'EACCES' && syscall === 'listen')
    return new Error(`This user may not listen on port ${port}. Choose another with ${setting}.`);
  if (code === 'EADDRNOTAVAIL' || syscall === 'getaddrinfo') {
    return new Error(`${host} is not an address of this machine. Choose another with --host or STRATA_HOST.`);
  }
  return error;
}
