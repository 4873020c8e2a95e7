import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { placeLabel } from '@/components/context/key-label';
import { bucketQuery } from '@/components/context/queries';
import { CodeDiff } from '@/components/ui/code/code-diff';
import { ErrorView } from '@/components/ui/error-view';
import { Notice } from '@/components/ui/notice';
import { Confirm } from '@/components/ui/overlay/confirm';
import { api } from '@/lib/client/api';
import type { BucketSetting } from '@/lib/model/schemas/setting';
import { newlyActive } from '@/lib/model/settings/compare';
import { removesData } from '@/lib/model/settings/lifecycle-rule';
import type { SettingName, SettingValue } from '@/lib/model/settings/names';
import { type Rule, shaped } from '@/lib/model/settings/shapes';
import type { SettingPlace } from './form-props';
import { settingLabels, settingWarnings } from './labels';
import { policyCheckQuery } from './queries';
import { RulePreview } from './rule-preview';
import { jsonText } from './use-setting-draft';

interface ReviewProps {
  place: SettingPlace;
  name: SettingName;
  base: BucketSetting;
  /** Null removes the setting. */
  wanted: SettingValue | null;
  onSaved: () => void;
  onClose: () => void;
}

/** Reviews every change to a setting, including a revert. It shows the difference and the effects, and then saves. */
export function ReviewDialog({ place, name, base, wanted, onSaved, onClose }: ReviewProps): ReactNode {
  const { bucket } = place;
  const queryClient = useQueryClient();
  const rulesOf = (value?: SettingValue | null): Rule[] =>
    value && name === 'lifecycle' ? shaped(name, value).Rules : [];
  const rules = newlyActive(rulesOf(base.value), rulesOf(wanted));
  const check = useQuery({
    ...policyCheckQuery(bucket, wanted ?? {}),
    enabled: name === 'policy' && wanted !== null,
  });
  const warnings = [...settingWarnings(name, base.value, wanted), ...(check.data ?? [])];
  const needsTypedConfirmation = warnings.length > 0 || rules.some(removesData) || check.isError;
  const save = useMutation({
    mutationFn: async () => {
      const request = {
        params: { ...bucket, name },
        condition: { expect: 'revision', revision: base.revision },
      } as const;
      await (wanted
        ? api('PUT /connections/{connection}/buckets/{bucket}/settings/{name}', { ...request, body: wanted })
        : api('DELETE /connections/{connection}/buckets/{bucket}/settings/{name}', request));
      toast.success(`${wanted ? 'Saved' : 'Removed'} the setting “${settingLabels[name].label}”`);
      onSaved();
    },
    onSettled: () => queryClient.invalidateQueries({ queryKey: bucketQuery(bucket).queryKey }),
  });
  return (
    <Confirm
      large
      title={`${settingLabels[name].label} of ${placeLabel(bucket)}`}
      description="The setting is saved only if nobody else has changed it. Strata then reads it again to check the result."
      typed={needsTypedConfirmation ? bucket.bucket : undefined}
      danger={needsTypedConfirmation}
      action={wanted ? 'Save' : 'Remove'}
      blockedBy={check.isLoading ? 'The policy is still being checked.' : undefined}
      mutation={save}
      onClose={onClose}
    >
      <div className="max-h-[35vh] overflow-y-auto rounded-md border *:border-y-0">
        <CodeDiff
          fileName="setting.json"
          before={jsonText(base.value)}
          after={jsonText(wanted)}
          labels={['Stored now', 'After saving']}
        />
      </div>
      {check.error && <ErrorView error={check.error} onRetry={check.refetch} />}
      {warnings.map((warning) => (
        <Notice key={warning} tone="notice">
          {warning}
        </Notice>
      ))}
      {rules.map((rule, index) => (
        <RulePreview key={index} place={place} rule={rule} />
      ))}
    </Confirm>
  );
}
