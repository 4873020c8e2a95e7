import type { User } from '@/lib/model/schemas/team';

export function signInMethodLabel({ signIn, totp }: User): string {
  return {
    invited: 'No password yet',
    sso: 'Single sign-on',
    password: totp ? 'Password and code' : 'Password',
  }[signIn];
}
