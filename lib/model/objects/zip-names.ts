import { numberedKey } from './numbered-key';

const utf8 = new TextEncoder();
/** File systems allow 255 bytes; the rest is room for a number. */
const maxNameBytes = 240;

/** One segment of a key as a name that stays where it is put, on any file system. */
function safeName(segment: string): string {
  const chars = [...segment.replace(/[\p{Cc}\p{Bidi_Control}\\:*?"<>|]/gu, '_')];
  // Characters are removed from the middle, which keeps the extension.
  while (utf8.encode(chars.join('')).length > maxNameBytes) chars.splice(chars.length >> 1, 1);
  // Windows drops dots and spaces from the end of a name, which would make ".. " the parent folder.
  const name = chars.join('').replace(/[. ]$|^$/, '$&_');
  return /^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i.test(name) ? `_${name}` : name;
}

/**
 * Gives each key a path of its own inside an archive. Keys can hold what paths cannot, and can differ in ways that file
 * systems do not see: by case, by Unicode form, or as both a file and a folder.
 */
export class ZipNames {
  private readonly taken = new Set<string>();
  private readonly folders = new Map([['', '']]);

  /** `key` is relative to the archive's root. One that ends in a slash is a folder, unless `asFile`. */
  pathOf(key: string, asFile = !key.endsWith('/')): string {
    const cut = key.lastIndexOf('/') + 1;
    return asFile ? this.claim(this.folder(key.slice(0, cut)), key.slice(cut)) : this.folder(key);
  }

  private folder(prefix: string): string {
    let path = this.folders.get(prefix);
    if (path === undefined) {
      path = `${this.pathOf(prefix.slice(0, -1), true)}/`;
      this.folders.set(prefix, path);
    }
    return path;
  }

  private claim(folder: string, segment: string): string {
    const wanted = folder + safeName(segment);
    for (let number = 1; ; number++) {
      const path = number === 1 ? wanted : numberedKey(wanted, number);
      const folded = path.normalize().toLowerCase();
      if (this.taken.has(folded)) continue;
      this.taken.add(folded);
      return path;
    }
  }
}
