import { FlaskConical, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { whyBadSetting } from '@/lib/model/settings/checks';
import type { SettingFormProps } from './form-props';
import { statementSentence } from './labels';
import { PolicyTester } from './policy-tester';
import { RuleCards } from './rule-cards';
import { TemplateDialog } from './template-dialog';

export function PolicyForm(props: SettingFormProps<'policy'>): ReactNode {
  const { place, value, onChange } = props;
  const [dialog, setDialog] = useState<'template' | 'tester'>();
  const close = (): void => setDialog(undefined);
  return (
    <>
      <RuleCards
        noun="Statement"
        items={[value.Statement].flat()}
        titleOf={({ Sid }) => Sid}
        onChange={(Statement) => onChange({ ...value, Statement })}
      >
        {(statement) => <p className="text-[13px] wrap-anywhere">{statementSentence(statement)}</p>}
      </RuleCards>
      <div className="flex flex-wrap gap-2">
        <Button icon={Plus} onClick={() => setDialog('template')}>
          Add from a template
        </Button>
        <Button
          icon={FlaskConical}
          blockedBy={whyBadSetting('policy', value)}
          onClick={() => setDialog('tester')}
        >
          Test a request
        </Button>
      </div>
      {dialog === 'template' && <TemplateDialog {...props} onClose={close} />}
      {dialog === 'tester' && <PolicyTester bucket={place.bucket} policy={value} onClose={close} />}
    </>
  );
}
