import { Plus, Settings2 } from 'lucide-react';
import { type ComponentType, type ReactNode, useState } from 'react';
import { AclFields } from '@/components/acl/acl-fields';
import { useMe } from '@/components/context/current-user';
import { Button } from '@/components/ui/button';
import { CodeView } from '@/components/ui/code/code-view';
import { EmptyState } from '@/components/ui/empty-state';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Notice } from '@/components/ui/notice';
import { whyForbidden } from '@/lib/model/access';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import { whyBadSetting } from '@/lib/model/settings/checks';
import {
  type SettingName,
  type SettingValue,
  waitingForStorage,
  whyNotRemovable,
} from '@/lib/model/settings/names';
import { CorsForm } from './cors-form';
import type { SettingFormProps, SettingPlace } from './form-props';
import { settingLabels } from './labels';
import { LifecycleForm } from './lifecycle-form';
import { PolicyForm } from './policy-form';
import { ReviewDialog } from './review-dialog';
import { SettingHistory } from './setting-history';
import {
  EncryptionForm,
  ObjectLockForm,
  OwnershipForm,
  PublicAccessForm,
  TagsForm,
  VersioningForm,
} from './small-forms';
import { useSettingDraft } from './use-setting-draft';
import type { UnsavedDrafts } from './use-unsaved-drafts';

const forms: { [Name in SettingName]?: ComponentType<SettingFormProps<Name>> } = {
  versioning: VersioningForm,
  'object-lock': ObjectLockForm,
  lifecycle: LifecycleForm,
  policy: PolicyForm,
  cors: CorsForm,
  encryption: EncryptionForm,
  'public-access-block': PublicAccessForm,
  ownership: OwnershipForm,
  acl: AclFields,
  tags: TagsForm,
};

type AnyForm = ComponentType<{
  place: SettingPlace;
  value: SettingValue;
  onChange: (value: SettingValue) => void;
}>;

/** Taking out the last rule, statement or tag removes the setting, since S3 has no empty one. */
const isEmpty = (value: SettingValue): boolean =>
  ['Rules', 'Statement', 'CORSRules', 'TagSet'].some(
    (list) => Array.isArray(value[list]) && value[list].length === 0,
  );

export function SettingEditor({
  place,
  name,
  stored,
  drafts,
}: {
  place: SettingPlace;
  name: SettingName;
  stored: BucketSetting;
  drafts: UnsavedDrafts;
}): ReactNode {
  const draft = useSettingDraft(name, stored, drafts);
  const { base, value, problem, changed } = draft;
  const [review, setReview] = useState<{ base: BucketSetting; wanted: SettingValue | null }>();
  const cannotChange = whyForbidden(useMe().access, 'bucket:manage', place.bucket);
  const Form = forms[name] as AnyForm | undefined;
  const wanted = !value || isEmpty(value) ? null : value;
  const outdated = base.revision !== stored.revision;
  const invalid = problem ?? (wanted ? whyBadSetting(name, wanted) : whyNotRemovable(name));
  const unchanged =
    !changed || (!problem && !wanted && !base.value) ? 'There are no unsaved changes.' : undefined;
  return (
    <>
      <div className="flex min-h-0 flex-1 @max-3xl:flex-col @max-3xl:overflow-y-auto">
        <div className="grid min-w-0 grid-cols-1 content-start gap-4 p-4 @3xl:flex-3 @3xl:overflow-y-auto">
          {stored.pending && (
            <Notice tone="notice">
              {waitingForStorage} This can take several minutes. The value below is the one that was saved.
            </Notice>
          )}
          {outdated && (
            <Notice
              tone="notice"
              alert
              action={
                <Button small onClick={() => draft.rebase(true)}>
                  Keep my draft
                </Button>
              }
            >
              Someone changed this setting after you opened it. Keep your draft to compare it with their
              change, or discard it.
            </Notice>
          )}
          {problem ? (
            <Notice tone="danger" alert>
              {problem}
            </Notice>
          ) : !value ? (
            <EmptyState icon={Settings2} text="This setting is not configured.">
              <Button
                icon={Plus}
                blockedBy={cannotChange}
                onClick={() => draft.setValue(settingLabels[name].start)}
              >
                Set it up
              </Button>
            </EmptyState>
          ) : Form ? (
            <Form key={draft.textEdits} place={place} value={value} onChange={draft.setValue} />
          ) : (
            <Notice>This setting is edited as JSON, which is checked before it is saved.</Notice>
          )}
          <SettingHistory
            place={place}
            name={name}
            pending={Boolean(stored.pending)}
            blockedBy={cannotChange}
            onRevert={(old) => setReview({ base: stored, wanted: old })}
          />
        </div>
        <div className="flex min-h-72 min-w-0 grow flex-col border-t @3xl:flex-2 @3xl:border-t-0 @3xl:border-l">
          <p className="border-b bg-sunken px-3 py-1.5 eyebrow">JSON in AWS CLI format</p>
          <CodeView
            key={draft.formEdits}
            label="JSON"
            fileName="setting.json"
            text={draft.text}
            onChange={(_, text) => draft.setText(text.toString())}
          />
        </div>
      </div>
      <StatusBar>
        {stored.state === 'set' && (
          <Button
            small
            blockedBy={cannotChange ?? whyNotRemovable(name)}
            onClick={() => setReview({ base: stored, wanted: null })}
          >
            Remove
          </Button>
        )}
        <p role="status" className="mr-auto font-medium text-notice">
          {!unchanged && ((!problem && invalid) || 'Not saved')}
        </p>
        {changed && (
          <Button small onClick={() => draft.rebase()}>
            Discard
          </Button>
        )}
        <Button
          small
          tone="primary"
          blockedBy={
            cannotChange ??
            unchanged ??
            invalid ??
            (outdated ? 'First choose whether to keep or discard your draft.' : undefined)
          }
          onClick={() => setReview({ base, wanted })}
        >
          Review and save
        </Button>
      </StatusBar>
      {review && (
        <ReviewDialog
          place={place}
          name={name}
          {...review}
          onSaved={() => draft.rebase()}
          onClose={() => setReview(undefined)}
        />
      )}
    </>
  );
}
