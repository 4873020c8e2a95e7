'use client';

// This error boundary is inside the frame, so that uploads continue when a page fails.
export { ErrorPage as default } from '@/components/frame/error-page';
