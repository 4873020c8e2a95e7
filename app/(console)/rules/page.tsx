import { redirect } from 'next/navigation';

/** The earlier address of the admin settings. */
export default function Page(): never {
  redirect('/admin-settings');
}
