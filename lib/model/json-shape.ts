import { Problem } from './problem';

/** A parsed value takes about a hundred times the memory of the shortest text for it, so length alone is no bound. */
const maxValues = 100_000;
const maxDepth = 64;

const [quote, backslash, comma, openArray, closeArray, openObject, closeObject] = new TextEncoder().encode(
  '"\\,[]{}',
);

/** Refuses JSON that would be costly to parse, from its bytes as they arrive. It does not check the syntax. */
export class JsonShapeLimit {
  #values = 0;
  #depth = 0;
  #inString = false;
  #escaped = false;

  constructor(private readonly subject: string) {}

  add(bytes: Uint8Array): void {
    // An index is several times faster than an iterator here.
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (this.#escaped) this.#escaped = false;
      else if (byte === quote) this.#inString = !this.#inString;
      else if (this.#inString) this.#escaped = byte === backslash;
      else if (byte === comma) this.countValue();
      else if (byte === closeArray || byte === closeObject) this.#depth--;
      else if (byte === openArray || byte === openObject) {
        if (++this.#depth > maxDepth)
          throw new Problem('invalid', `${this.subject} is nested more than ${maxDepth} levels deep.`);
        this.countValue();
      }
    }
  }

  private countValue(): void {
    if (++this.#values > maxValues)
      throw new Problem(
        'too-large',
        `${this.subject} can hold at most ${maxValues.toLocaleString('en')} JSON values.`,
      );
  }
}
