const utf8 = new TextEncoder();

/** `names` are the new names only, because storage has already accepted the existing ones. */
export function whyBadMetadata(
  metadata: Record<string, string>,
  names = Object.keys(metadata),
): string | undefined {
  const bad = names.find((name) => !/^[a-z0-9][a-z0-9._-]*$/.test(name));
  if (bad !== undefined) {
    return `A metadata name has only lower-case letters, digits, dots, hyphens and underscores, unlike ${JSON.stringify(bad)}.`;
  }
  const broken = names.find((name) => !metadata[name]?.isWellFormed());
  if (broken !== undefined) return `The value of ${broken} is not valid Unicode.`;
  const bytes = utf8.encode(Object.entries(metadata).flat().join('')).length;
  return bytes > 2048
    ? `Metadata has at most 2,048 bytes in names and values; this has ${bytes.toLocaleString('en')}.`
    : undefined;
}

export function whyBadTags(tags: Record<string, string>, names = Object.keys(tags)): string | undefined {
  const pairs = Object.entries(tags);
  if (pairs.length > 10) return `An object has at most 10 tags; this has ${pairs.length}.`;
  for (const [name, value] of pairs.filter(([name]) => names.includes(name))) {
    if (name.length < 1 || name.length > 128) return 'A tag’s name has 1 to 128 characters.';
    if (value.length > 256) return `The value of the tag ${name} is longer than 256 characters.`;
    if (name.startsWith('aws:')) return 'Tag names that begin with "aws:" are reserved.';
    const stray = /[^\p{L}\p{M}\p{N}\p{Zs}+\-=._:/@]/u.exec(name + value)?.[0];
    if (stray)
      return `A tag holds only letters, digits, spaces and + - = . _ : / @, not ${JSON.stringify(stray)}.`;
  }
  return undefined;
}
