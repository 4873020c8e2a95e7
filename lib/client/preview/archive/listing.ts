export interface ArchiveEntry {
  name: string;
  /** The bytes of a name that is not Unicode. `name` is then only the format's default reading of them. */
  rawName?: Uint8Array;
  /** The unpacked size. Only files have one. */
  size?: number;
  modified?: Date;
  /** What is special about the entry, such as "Encrypted" or the target of a link. */
  note?: string;
  /** Only files have content. The stream fails if the content does not match its size or checksum. */
  open?: (signal?: AbortSignal) => Promise<ReadableStream<Uint8Array>>;
  whyUnreadable?: string;
}

export interface Listing {
  entries: ArchiveEntry[];
  /** Says why these are not all the entries. */
  notice?: string;
  /** Reads on, and returns a listing that includes the entries of this one. */
  more?: (signal?: AbortSignal) => Promise<Listing>;
}

/** The same limit as for the rows of a folder. */
export const maxEntries = 100_000;
