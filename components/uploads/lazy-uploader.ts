// The tray loads together with the queue, so that an outage cannot leave uploads without their controls.
export { UploadQueue } from '@/lib/client/upload/upload-queue';
export { UploadQueueTray } from './upload-queue-tray';
