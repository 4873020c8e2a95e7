import { CircleDashed, Globe, History, Layers, type LucideIcon, Tag } from 'lucide-react';
import type { ReactNode } from 'react';
import { jobScope } from '@/components/context/folder-selection';
import { usePlan } from '@/components/jobs/use-plan';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { Item } from '@/components/ui/layout/items';
import { LinkButton } from '@/components/ui/link-button';
import { sizeText } from '@/components/ui/size';
import { bucketPage, type BucketRef } from '@/lib/client/address';
import { count } from '@/lib/model/count';
import type { RequestOf } from '@/lib/model/schemas/job';
import type { Finding } from '@/lib/model/schemas/usage';
import type { SettingName } from '@/lib/model/settings/names';
import { dayMs } from '@/lib/model/time';

interface Remedy {
  icon: LucideIcon;
  title: (finding: Finding) => string;
  why: string;
  purge?: RequestOf<'purge'>['what'];
  setting?: [name: SettingName, label: string];
}

const remedies: Record<Finding['kind'], Remedy> = {
  public: {
    icon: Globe,
    title: () => 'Open to the public',
    why: 'Its policy or its ACL lets anyone in, without keys.',
    setting: ['public-access-block', 'Block public access'],
  },
  'versioning-off': {
    icon: History,
    title: () => 'Versioning is not on',
    why: 'What is replaced or deleted is gone for good.',
    setting: ['versioning', 'Turn it on'],
  },
  'old-versions': {
    icon: Layers,
    title: (found) => `${count(found.count, 'old version')}, ${sizeText(found.bytes)}`,
    why: 'No lifecycle rule covers them all, so they only grow. Rewind needs them.',
    purge: 'noncurrent',
    setting: ['lifecycle', 'Add a rule'],
  },
  'abandoned-uploads': {
    icon: CircleDashed,
    title: (found) => `${count(found.count, 'abandoned upload')}, ${sizeText(found.bytes)}`,
    why: 'Begun over a day ago. Their parts take up space.',
    purge: 'uploads',
  },
  'lone-markers': {
    icon: Tag,
    title: (found) => count(found.count, 'lone delete marker'),
    why: 'They hide nothing, and slow listings down.',
    purge: 'markers',
  },
};

interface FindingProps {
  bucket: BucketRef;
  prefix: string;
  finding: Finding;
  /** Shows the bucket's name, for a list that covers several buckets. */
  named?: boolean;
}

export function FindingItem({
  bucket: { connection, bucket },
  prefix,
  finding,
  named,
}: FindingProps): ReactNode {
  const { icon, title, why, purge, setting } = remedies[finding.kind];
  const plan = usePlan(() => ({
    kind: 'purge',
    spareDeleted: purge === 'noncurrent' || undefined,
    connection,
    bucket,
    ...jobScope({ prefix, rows: 'everything' }),
    what: purge ?? 'markers',
    olderThan: purge === 'uploads' ? new Date(Date.now() - dayMs).toISOString() : undefined,
  }));
  return (
    <Item icon={icon} title={`${named ? `${bucket}: ` : ''}${title(finding)}`} note={why}>
      <div className="flex gap-2 max-sm:flex-col">
        {setting && (
          <LinkButton
            href={bucketPage({ connection, bucket }, 'settings', { name: setting[0] })}

            small
          >
            {setting[1]}
          </LinkButton>
        )}
        {purge && (
          <Button
            small
            pending={plan.isPending}
            onClick={() => plan.mutate(undefined, { onError: toastError })}
          >
            Plan a purge
          </Button>
        )}
      </div>
    </Item>
  );
}
