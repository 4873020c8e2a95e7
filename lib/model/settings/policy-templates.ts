import { canonicalPolicy } from './canonical-policy';
import type { Shaped, Statement } from './shapes';

export interface TemplateInput {
  bucket: string;
  prefix: string;
  /** What the template asks for: a time, address ranges or referers. */
  values: string[];
}

export interface PolicyTemplate {
  label: string;
  effect: string;
  /** The side effect: what else stops working. */
  catch?: string;
  asks?: 'time' | 'addresses' | 'referers';
  wholeBucket?: true;
  /** It rests on condition keys that only a server with conditional writes knows. */
  needsConditions?: true;
  statement: (input: TemplateInput) => Omit<Statement, 'Sid'> & Pick<Statement, 'Effect'>;
}

/** In a policy, `*`, `?` and `$` mean themselves only like this. */
const objects = ({ bucket, prefix }: TemplateInput): string =>
  `arn:aws:s3:::${bucket}/${prefix.replace(/[*?$]/g, '${$&}')}*`;
const everything = ({ bucket }: TemplateInput): string[] => [
  `arn:aws:s3:::${bucket}`,
  `arn:aws:s3:::${bucket}/*`,
];
const deny = { Effect: 'Deny', Principal: '*' } as const;
const allowReading = { Effect: 'Allow', Principal: '*', Action: 's3:GetObject' } as const;
// The parts of an upload carry no condition: only its completion does.
const commits = { Bool: { 's3:ObjectCreationOperation': 'true' } };

export const policyTemplates = {
  CreateOnly: {
    label: 'Create only, no overwrites',
    effect:
      'Every write must use If-None-Match, so existing objects cannot be overwritten. Deleting is still possible.',
    catch:
      'This also blocks edits, restores and copies onto an existing object. Some servers then refuse every copy.',
    needsConditions: true,
    statement: (input) => ({
      ...deny,
      Action: 's3:PutObject',
      Resource: objects(input),
      Condition: { Null: { 's3:if-none-match': 'true' }, ...commits },
    }),
  },
  ConditionalWrites: {
    label: 'Require conditional writes',
    effect: 'Every write must use If-Match to replace an object, or If-None-Match to create one.',
    catch:
      'Tools that send no conditions can no longer write. Some servers then refuse every copy and every restore.',
    needsConditions: true,
    statement: (input) => ({
      ...deny,
      Action: 's3:PutObject',
      Resource: objects(input),
      Condition: { Null: { 's3:if-match': 'true', 's3:if-none-match': 'true' }, ...commits },
    }),
  },
  ConditionalDeletes: {
    label: 'Require conditional deletes',
    effect: 'Every delete must use If-Match. Deleting one version by its id is still possible.',
    needsConditions: true,
    statement: (input) => ({
      ...deny,
      Action: 's3:DeleteObject',
      Resource: objects(input),
      Condition: { Null: { 's3:if-match': 'true' } },
    }),
  },
  Embargo: {
    label: 'Embargo until a date',
    effect: 'Nobody can read these objects before the chosen time, not even through Strata.',
    catch: 'Until then, this also blocks copies, restores and edits, because they read the object.',
    asks: 'time',
    statement: (input) => ({
      ...deny,
      Action: ['s3:GetObject', 's3:GetObjectVersion'],
      Resource: objects(input),
      Condition: { DateLessThan: { 'aws:CurrentTime': input.values[0] ?? '' } },
    }),
  },
  TlsOnly: {
    label: 'TLS only',
    effect: 'Every request over plain HTTP is refused.',
    wholeBucket: true,
    statement: (input) => ({
      ...deny,
      Action: 's3:*',
      Resource: everything(input),
      Condition: { Bool: { 'aws:SecureTransport': 'false' } },
    }),
  },
  AddressRanges: {
    label: 'Only from these addresses',
    effect: 'Every request from another address is refused.',
    catch:
      'Include the address that Strata’s server reaches storage from, and those of browsers that upload or follow links.',
    asks: 'addresses',
    wholeBucket: true,
    statement: (input) => ({
      ...deny,
      Action: 's3:*',
      Resource: everything(input),
      Condition: { NotIpAddress: { 'aws:SourceIp': input.values } },
    }),
  },
  Referer: {
    label: 'Read from these sites',
    effect: 'Anyone can read these objects from a page of these sites.',
    catch: 'A referer is easily forged. This stops hotlinking, but it does not keep the objects secret.',
    asks: 'referers',
    statement: (input) => ({
      ...allowReading,
      Resource: objects(input),
      Condition: { StringLike: { 'aws:Referer': input.values } },
    }),
  },
  PublicRead: {
    label: 'Public read',
    effect: 'Anyone who can reach storage can read the current version of these objects, but not list them.',
    statement: (input) => ({ ...allowReading, Resource: objects(input) }),
  },
} satisfies Record<string, PolicyTemplate>;
export type TemplateId = keyof typeof policyTemplates;

/** Adds the template's statement under a name of its own. Every other statement stays, and a second time adds nothing. */
export function withTemplate(
  policy: Shaped<'policy'> | undefined,
  id: TemplateId,
  input: TemplateInput,
): Shaped<'policy'> {
  const statements = [policy?.Statement ?? []].flat();
  const added = (policyTemplates[id] as PolicyTemplate).statement(input);
  const meaning = JSON.stringify(canonicalPolicy(added));
  const present = statements.some(({ Sid, ...rest }) => JSON.stringify(canonicalPolicy(rest)) === meaning);
  let Sid: string = id;
  for (let number = 2; statements.some((other) => other.Sid === Sid); number++) Sid = `${id}${number}`;
  return {
    Version: '2012-10-17',
    ...policy,
    Statement: present ? statements : [...statements, { Sid, ...added }],
  };
}
