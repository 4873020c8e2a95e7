export { serveApi as GET, serveApi as HEAD } from '@/lib/api/mount';

export const dynamic = 'force-dynamic';
