import type { NextConfig } from 'next';

const subPathMarker = '/strataSubPathMarker';

const config: NextConfig = {
  // Stands for the sub-path, which is known only at start-up. The build takes it out again: see scripts/build.mjs.
  basePath: subPathMarker,
  env: { NEXT_PUBLIC_BASE_PATH: subPathMarker },
  poweredByHeader: false,
  images: { unoptimized: true },
  // `npm run check` runs the type checker; repeating it here would only slow the first start.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
};

export default config;
