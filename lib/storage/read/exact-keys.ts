/** The character that SeaweedFS lists in place of one that XML cannot hold. */
const replacement = '\uFFFD';
const unwritable = [
  ...Array.from({ length: 31 }, (_, index) => String.fromCharCode(index + 1)),
  '\uFFFE',
  '\uFFFF',
].filter((char) => !'\t\n\r'.includes(char));

interface Listing {
  versions: { key: string; versionId: string; lastModified: string }[];
  folders: string[];
}

/** Lists under a prefix. The server compares the prefix with the true keys, even though it cannot write them. */
type List = (prefix: string, limit: number) => Promise<Listing>;

/** The prefixes in storage that would be listed as `known + rest`. */
async function spellingsOf(list: List, known: string, rest: string): Promise<string[]> {
  const at = rest.indexOf(replacement);
  if (at < 0) return [known + rest];
  const found = await Promise.all(
    [replacement, ...unwritable].map(async (char) => {
      const prefix = known + rest.slice(0, at) + char;
      return (await list(prefix, 1)).versions.length > 0 ? spellingsOf(list, prefix, rest.slice(at + 1)) : [];
    }),
  );
  return found.flat();
}

const identityOf = ({ versionId, lastModified }: Listing['versions'][number]): string =>
  `${versionId} ${lastModified}`;

/**
 * Puts the true keys into a listing that was not URL-encoded. Otherwise a job would delete a key that does not exist,
 * which storage answers with success, while the object that the person saw stays.
 */
export async function restoreExactKeys(listing: Listing, prefix: string, list: List): Promise<void> {
  const inexact = new Set(listing.versions.map(({ key }) => key).filter((key) => key.includes(replacement)));
  for (const listed of inexact) {
    const entries = listing.versions.filter(({ key }) => key === listed);
    const assignTo = async (key: string): Promise<boolean> => {
      const own = (await list(key, 1000)).versions.filter((entry) => entry.key === listed).map(identityOf);
      const matching = entries.filter((entry) => own.includes(identityOf(entry)));
      for (const entry of matching) entry.key = key;
      return matching.length === entries.length;
    };
    const rest = listed.slice(prefix.length);
    if (!rest.includes(replacement))
      for (const entry of entries) entry.key = prefix.slice(0, listed.length) + rest;
    else if (!(await assignTo(prefix + rest)))
      for (const key of await spellingsOf(list, prefix, rest)) await assignTo(key);
  }
  if (!listing.folders.some((folder) => folder.includes(replacement))) return;
  const folders = [];
  for (const folder of listing.folders)
    folders.push(...(await spellingsOf(list, prefix, folder.slice(prefix.length))));
  listing.folders = [...new Set(folders)];
}

/** SeaweedFS builds its continuation token from the last key, and the inexact token would skip other keys. */
export function exactToken(token: string, lastKey: string): string {
  const chars = [...lastKey].filter((char) => char === replacement || unwritable.includes(char));
  const missing = chars.slice(chars.length - (token.split(replacement).length - 1));
  return token.replaceAll(replacement, () => missing.shift() ?? replacement);
}
