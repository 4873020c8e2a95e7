'use client';

import { useQuery } from '@tanstack/react-query';
import { Ban, CircleHelp, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { AccessDenied } from '@/components/context/access-denied';
import { BucketShell } from '@/components/context/bucket-shell';
import { useMe } from '@/components/context/current-user';
import { bucketQuery } from '@/components/context/queries';
import { EmptyState } from '@/components/ui/empty-state';
import { Loaded } from '@/components/ui/loaded';
import { SearchLink, useSearchState } from '@/components/ui/search-state';
import type { BucketRef } from '@/lib/client/address';
import { whyForbidden } from '@/lib/model/access';
import { type SettingName, settingNames, settingUnsupported } from '@/lib/model/settings/names';
import { unknownText } from '@/lib/model/unreadable';
import { DeleteBucket } from './delete-bucket';
import { settingLabels } from './labels';
import { OverwriteProtection } from './overwrite-protection';
import { settingQuery } from './queries';
import { SettingEditor } from './setting-editor';
import { type UnsavedDrafts, useUnsavedDrafts } from './use-unsaved-drafts';

/** The last two sections are not settings that are stored in the bucket. */
const sectionNames = [...settingNames, 'overwrite-protection', 'delete'] as const;
const sectionLabels = {
  ...settingLabels,
  'overwrite-protection': {
    label: 'Overwrite protection',
    about: 'How Strata prevents a write from replacing a change that its author has not seen.',
  },
  delete: {
    label: 'Delete bucket',
    about: 'Permanently removes this bucket. If it is not empty, Strata offers to empty it first.',
  },
};

/** On a phone the list scrolls horizontally, and the selected link may be out of view. */
const scrollIntoView = (link: HTMLElement | null): void =>
  void link?.scrollIntoView({ block: 'nearest', inline: 'center' });

function Setting({
  bucket,
  name,
  drafts,
}: {
  bucket: BucketRef;
  name: SettingName;
  drafts: UnsavedDrafts;
}): ReactNode {
  const setting = useQuery(settingQuery(bucket, name));
  const details = useQuery(bucketQuery(bucket));
  return (
    <Loaded query={setting}>
      {(stored) =>
        stored.state === 'denied' ? (
          <EmptyState
            icon={Lock}
            text="The connection’s keys are not allowed to read this setting, so it cannot be changed safely."
          />
        ) : stored.state === 'unknown' ? (
          <EmptyState
            icon={CircleHelp}
            text={`${unknownText(stored.code)} A setting that cannot be read cannot be changed safely.`}
          />
        ) : stored.state === 'unsupported' ? (
          <EmptyState icon={Ban} text={settingUnsupported} />
        ) : (
          <Loaded query={details}>
            {(loaded) => (
              <SettingEditor
                place={{ bucket, details: loaded }}
                name={name}
                stored={stored}
                drafts={drafts}
              />
            )}
          </Loaded>
        )
      }
    </Loaded>
  );
}

export function BucketSettingsPage({ bucket }: { bucket: BucketRef }): ReactNode {
  const [search] = useSearchState();
  const drafts = useUnsavedDrafts(bucket);
  const unsaved: string[] = settingNames.filter((setting) => drafts.drafts[setting]);
  const forbidden = whyForbidden(useMe().access, 'bucket:read-settings', bucket);
  const name = sectionNames.find((known) => known === search.get('name')) ?? 'versioning';
  return (
    <BucketShell bucket={bucket} current="settings" title="Settings">
      <div className="flex min-h-0 flex-1 max-lg:flex-col">
        <nav
          aria-label="Settings"
          className="flex shrink-0 overflow-auto border-b p-2 lg:w-52 lg:flex-col lg:border-r lg:border-b-0"
        >
          {sectionNames.map((other) => (
            <SearchLink
              key={other}
              ref={other === name ? scrollIntoView : undefined}
              to={{ name: other }}
              aria-current={other === name ? 'page' : undefined}
              className="flex h-8 shrink-0 items-center rounded-[5px] px-2 text-[13px] whitespace-nowrap text-secondary -outline-offset-2 hover:bg-hover aria-[current]:bg-hover aria-[current]:font-medium aria-[current]:text-content"
            >
              {sectionLabels[other].label}
              {unsaved.includes(other) && (
                <span className="ml-auto pl-2 text-xs font-medium text-notice">Unsaved</span>
              )}
            </SearchLink>
          ))}
        </nav>
        <section
          aria-label={sectionLabels[name].label}
          className="@container flex min-h-0 min-w-0 flex-1 flex-col"
        >
          <div className="border-b px-4 py-3">
            <h2 className="font-semibold">{sectionLabels[name].label}</h2>
            <p className="text-[13px] text-secondary">{sectionLabels[name].about}</p>
          </div>
          {name === 'overwrite-protection' ? (
            <OverwriteProtection bucket={bucket} />
          ) : forbidden ? (
            <AccessDenied reason={`${forbidden} The role must cover the whole bucket.`} />
          ) : name === 'delete' ? (
            <DeleteBucket bucket={bucket} />
          ) : (
            <Setting key={name} bucket={bucket} name={name} drafts={drafts} />
          )}
        </section>
      </div>
    </BucketShell>
  );
}
