export const settingNames = [
  'versioning',
  'object-lock',
  'lifecycle',
  'policy',
  'cors',
  'encryption',
  'public-access-block',
  'ownership',
  'acl',
  'tags',
  'notifications',
  'logging',
  'website',
  'replication',
] as const;
export type SettingName = (typeof settingNames)[number];

/** A setting as the AWS CLI takes it. */
export type SettingValue = Record<string, unknown>;

const lasting: Partial<Record<SettingName, string>> = {
  versioning: 'Versioning cannot be turned off again, only suspended.',
  'object-lock': 'Object lock cannot be turned off again. Its default retention can be left out.',
  acl: 'A bucket always has an ACL. Leave only the owner’s grant to make it private.',
};

export const whyNotRemovable = (name: SettingName): string | undefined => lasting[name];

export const waitingForStorage = 'Saved, waiting for storage to show it.';
export const settingUnsupported =
  'This server does not have this setting. Some services offer it only in their own console.';
