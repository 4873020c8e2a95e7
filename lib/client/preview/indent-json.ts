const tokens = /"[^"\\]*(?:\\.[^"\\]*)*"|\[\s*\]|\{\s*\}|[[\]{},:]|[^\s"[\]{},:]+/g;
const deepest = 40;

/** Only adds and removes white space: parsing and printing would round large numbers and reorder names. Throws on invalid JSON. */
export function indentJson(text: string): string {
  JSON.parse(text);
  let depth = 0;
  const newLine = (): string => `\n${'  '.repeat(Math.min(depth, deepest))}`;
  const pieces = (text.match(tokens) ?? []).map((token) => {
    if (token === '{' || token === '[') return (depth++, token + newLine());
    if (token === '}' || token === ']') return (depth--, newLine() + token);
    if (/^[[{]/.test(token)) return token.replace(/\s+/, '');
    return token === ',' ? token + newLine() : token === ':' ? ': ' : token;
  });
  return pieces.join('');
}
