// Importing the package itself on demand would bring every one of its hashes along.
export { createMD5 } from 'hash-wasm';
