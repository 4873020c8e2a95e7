'use client';

// Inside the frame, so that uploads carry on through a page's failure.
export { Crash as default } from '@/components/frame/error-page';
