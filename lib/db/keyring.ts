import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  hkdfSync,
  randomBytes,
  timingSafeEqual,
} from 'node:crypto';

const nonceBytes = 12;
const tagBytes = 16;

/** Signs and encrypts with keys derived from the installation's secret, one key for each purpose. */
export class Keyring {
  readonly #secret: string;
  readonly #keys = new Map<string, Buffer>();

  constructor(secret: string) {
    this.#secret = secret;
  }

  sign(purpose: string, text: string): string {
    return createHmac('sha256', this.keyFor(`sign ${purpose}`))
      .update(text)
      .digest('base64url');
  }

  /** Compares two secrets in a time that says nothing about either. */
  same(a: string, b: string): boolean {
    return timingSafeEqual(Buffer.from(this.sign('compare', a)), Buffer.from(this.sign('compare', b)));
  }

  seal(purpose: string, value: unknown): string {
    const nonce = randomBytes(nonceBytes);
    const cipher = createCipheriv('aes-256-gcm', this.keyFor(`seal ${purpose}`), nonce);
    const body = [cipher.update(JSON.stringify(value)), cipher.final()];
    return Buffer.concat([nonce, ...body, cipher.getAuthTag()]).toString('base64url');
  }

  /** Returns undefined for anything that this keyring did not seal for this purpose. */
  unseal<T>(purpose: string, sealed: string): T | undefined {
    const bytes = Buffer.from(sealed, 'base64url');
    try {
      const key = this.keyFor(`seal ${purpose}`);
      const decipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, nonceBytes), {
        authTagLength: tagBytes,
      });
      decipher.setAuthTag(bytes.subarray(-tagBytes));
      const text = Buffer.concat([decipher.update(bytes.subarray(nonceBytes, -tagBytes)), decipher.final()]);
      return JSON.parse(text.toString()) as T;
    } catch {
      return undefined;
    }
  }

  private keyFor(use: string): Buffer {
    const key = this.#keys.get(use) ?? Buffer.from(hkdfSync('sha256', this.#secret, 'strata', use, 32));
    this.#keys.set(use, key);
    return key;
  }
}
