import type { ReactNode } from 'react';
import { CheckField } from '@/components/ui/form/fields';
import { ListField } from '@/components/ui/form/list-field';
import { NumberField } from '@/components/ui/form/number-field';
import { SlipNotice } from '@/components/ui/form/slip-notice';
import { originSlip } from '@/lib/model/settings/origin-slip';
import type { SettingFormProps } from './form-props';
import { defaultRules } from './labels';
import { RuleCards } from './rule-cards';

const methods = ['GET', 'HEAD', 'PUT', 'POST', 'DELETE'] as const;

export function CorsForm({ value, onChange }: SettingFormProps<'cors'>): ReactNode {
  return (
    <RuleCards
      noun="Rule"
      items={value.CORSRules}
      newItem={defaultRules.cors}
      titleOf={({ ID }) => ID}
      onChange={(CORSRules) => onChange({ ...value, CORSRules })}
    >
      {(rule, change) => (
        <>
          <p className="text-[13px] wrap-anywhere text-secondary">
            {rule.AllowedOrigins.length === 0 || rule.AllowedMethods.length === 0
              ? 'Enter at least one origin and choose at least one method.'
              : `Pages on ${rule.AllowedOrigins.includes('*') ? 'any site' : rule.AllowedOrigins.join(', ')} can send ${rule.AllowedMethods.join(', ')} requests. They still need credentials, a presigned URL or public access.`}
          </p>
          <ListField
            label="Origins"
            hint="Enter one origin on each line. Use * as a wildcard."
            placeholder="https://app.example.com"
            values={rule.AllowedOrigins}
            onChange={(AllowedOrigins) => change({ ...rule, AllowedOrigins })}
          />
          {rule.AllowedOrigins.map((origin, index) => (
            <SlipNotice
              key={index}
              slip={originSlip(origin)}
              onAccept={(likely) =>
                change({ ...rule, AllowedOrigins: rule.AllowedOrigins.with(index, likely) })
              }
            />
          ))}
          <fieldset className="flex flex-wrap gap-x-4 gap-y-2">
            <legend className="mb-1.5 text-[13px] font-medium">Methods</legend>
            {methods.map((method) => (
              <CheckField
                key={method}
                label={method}
                checked={rule.AllowedMethods.includes(method)}
                onChange={(on) =>
                  change({
                    ...rule,
                    AllowedMethods: methods.filter((one) =>
                      one === method ? on : rule.AllowedMethods.includes(one),
                    ),
                  })
                }
              />
            ))}
          </fieldset>
          <div className="grid grid-cols-2 gap-3">
            <ListField
              label="Allowed request headers"
              hint="Use * to allow all headers."
              values={rule.AllowedHeaders}
              onChange={(AllowedHeaders) => change({ ...rule, AllowedHeaders })}
            />
            <ListField
              label="Exposed response headers"
              hint="For example, ETag."
              values={rule.ExposeHeaders}
              onChange={(ExposeHeaders) => change({ ...rule, ExposeHeaders })}
            />
          </div>
          <NumberField
            label="Preflight cache time, in seconds"
            value={rule.MaxAgeSeconds}
            onChange={(MaxAgeSeconds) => change({ ...rule, MaxAgeSeconds })}
          />
        </>
      )}
    </RuleCards>
  );
}
