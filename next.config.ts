import type { NextConfig } from 'next';
import { PHASE_DEVELOPMENT_SERVER } from 'next/constants';

/**
 * A production build does not know the sub-path, so it uses a marker that scripts/build.mjs removes afterwards.
 * In development, the pages are compiled when STRATA_URL is already known.
 */
function basePathFor(phase: string): string {
  if (phase !== PHASE_DEVELOPMENT_SERVER) return '/strataSubPathMarker';
  const url = process.env.STRATA_URL;
  return url ? new URL(url).pathname.replace(/\/+$/, '') : '';
}

export default function config(phase: string): NextConfig {
  const basePath = basePathFor(phase);
  return {
    basePath,
    env: { NEXT_PUBLIC_BASE_PATH: basePath },
    poweredByHeader: false,
    images: { unoptimized: true },
    // `npm run check` runs the type checker. Repeating it here would only slow the first start.
    typescript: { ignoreBuildErrors: true },
    turbopack: {
      root: import.meta.dirname,
      // Importing one of the character maps of pdf.js copies it into the build and gives its URL.
      rules: { '*.bcmap': { type: 'asset' } },
    },
    // The server logs each request already.
    logging: { incomingRequests: false },
    // Next's badge would cover the account menu. Errors still open their overlay.
    devIndicators: false,
    // Without this, `next dev` writes an AGENTS.md into the project.
    agentRules: false,
    experimental: {
      agentUpgrade: false,
      // A package's own source map can hide which package a file came from.
      turbopackInputSourceMaps: phase === PHASE_DEVELOPMENT_SERVER,
    },
    // The build reads these maps to list the bundled packages, and then deletes them.
    productionBrowserSourceMaps: true,
  };
}
