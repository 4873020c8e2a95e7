// pdf.js loads these files only when a PDF needs them. The bundler copies them into the build, so they come from the
// console's own origin and sub-path. scripts/licences.mjs lists their licences.

const cMapUrls = import.meta.glob<string>('*.bcmap', {
  base: '../../../node_modules/pdfjs-dist/cmaps',
  import: 'default',
  eager: true,
});

async function load(url: URL | string): Promise<Uint8Array> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return new Uint8Array(await response.arrayBuffer());
}

/** The character maps that Chinese, Japanese and Korean fonts refer to by name. */
export class CMapReaderFactory {
  async fetch({ name }: { name: string }): Promise<{ cMapData: Uint8Array; isCompressed: boolean }> {
    const url = cMapUrls[`./${name}.bcmap`];
    if (!url) throw new Error(`There is no character map named ${name}.`);
    return { cMapData: await load(url), isCompressed: true };
  }
}

/** Symbol and ZapfDingbats. The browser's own fonts replace the other standard fonts. */
export class StandardFontDataFactory {
  fetch({ filename }: { filename: string }): Promise<Uint8Array> {
    return load(
      filename === 'FoxitSymbol.pfb'
        ? new URL('../../../node_modules/pdfjs-dist/standard_fonts/FoxitSymbol.pfb', import.meta.url)
        : new URL('../../../node_modules/pdfjs-dist/standard_fonts/FoxitDingbats.pfb', import.meta.url),
    );
  }
}
