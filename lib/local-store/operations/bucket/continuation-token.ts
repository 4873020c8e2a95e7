import { S3Error } from '@/lib/local-store/s3-error';

export function toToken(lastName: string): string {
  return Buffer.from(lastName).toString('base64url');
}

export function fromToken(token: string): string {
  const lastName = Buffer.from(token, 'base64url').toString();
  if (toToken(lastName) !== token)
    throw new S3Error('InvalidArgument', 'The continuation token is not valid.');
  return lastName;
}
