import { concat } from '../bytes';

/** Reads a stream forwards in pieces of chosen lengths. */
export class StreamCursor {
  position = 0;
  private rest: Uint8Array = new Uint8Array();
  private readonly reader: ReadableStreamDefaultReader<Uint8Array>;

  constructor(stream: ReadableStream<Uint8Array>) {
    this.reader = stream.getReader();
  }

  /** The result is shorter than `length` only at the end of the stream. */
  async take(length: number): Promise<Uint8Array<ArrayBuffer>> {
    const pieces: Uint8Array[] = [];
    await this.advance(length, (piece) => pieces.push(piece));
    return concat(pieces);
  }

  /** Returns false if the stream ends first. */
  async advance(length: number, onPiece?: (piece: Uint8Array) => void): Promise<boolean> {
    for (const end = this.position + length; this.position < end;) {
      if (this.rest.length === 0) {
        const { done, value } = await this.reader.read();
        if (done) return false;
        this.rest = value;
      }
      const piece = this.rest.subarray(0, end - this.position);
      this.rest = this.rest.subarray(piece.length);
      this.position += piece.length;
      onPiece?.(piece);
    }
    return true;
  }

  cancel(reason?: unknown): Promise<void> {
    return this.reader.cancel(reason);
  }
}
