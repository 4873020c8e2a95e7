import type { ReactNode } from 'react';
import { CheckField } from '@/components/ui/form/fields';
import { ListField } from '@/components/ui/form/list-field';
import { NumberField } from '@/components/ui/form/number-field';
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
            Pages of{' '}
            {rule.AllowedOrigins.includes('*') ? 'any site' : rule.AllowedOrigins.join(', ') || 'no site yet'}{' '}
            may send {rule.AllowedMethods.join(', ') || 'nothing'}. They still need keys, a signed link or
            public access.
          </p>
          <ListField
            label="Origins"
            hint="One on each line. A * stands for anything."
            placeholder="https://app.example.com"
            values={rule.AllowedOrigins}
            onChange={(AllowedOrigins) => change({ ...rule, AllowedOrigins })}
          />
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
              label="Headers it may send"
              hint="A * allows all."
              values={rule.AllowedHeaders}
              onChange={(AllowedHeaders) => change({ ...rule, AllowedHeaders })}
            />
            <ListField
              label="Headers it may read"
              hint="Such as ETag."
              values={rule.ExposeHeaders}
              onChange={(ExposeHeaders) => change({ ...rule, ExposeHeaders })}
            />
          </div>
          <NumberField
            label="Seconds for which a browser remembers this"
            value={rule.MaxAgeSeconds}
            onChange={(MaxAgeSeconds) => change({ ...rule, MaxAgeSeconds })}
          />
        </>
      )}
    </RuleCards>
  );
}
