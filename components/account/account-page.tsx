'use client';

import type { ReactNode } from 'react';
import { TokensTab } from '@/components/tokens/tokens-tab';
import { PageHeader } from '@/components/ui/layout/page-header';
import { Tabs } from '@/components/ui/layout/tabs';
import { useSearchState } from '@/components/ui/search-state';
import { MyAccess } from './my-access';
import { MySecurity } from './my-security';
import { MySignIns } from './my-sign-ins';

const column = (title: string, content: ReactNode): ReactNode => (
  <div className="mx-auto w-full max-w-3xl md:py-4">
    <h2 className="sr-only">{title}</h2>
    {content}
  </div>
);

const tabs = [
  { id: 'access', label: 'Access', content: column('Access', <MyAccess />) },
  {
    id: 'security',
    label: 'Security',
    content: column(
      'Security',
      <>
        <MySecurity />
        <MySignIns />
      </>,
    ),
  },
  { id: 'tokens', label: 'Tokens', content: <TokensTab whose="mine" /> },
];

export function AccountPage(): ReactNode {
  const [search, go] = useSearchState();
  return (
    <>
      <PageHeader>
        <h1>Your account</h1>
      </PageHeader>
      <Tabs
        label="Your account"
        tabs={tabs}
        value={tabs.find(({ id }) => id === search.get('tab'))?.id ?? 'access'}
        onChange={(tab) => go({ tab })}
      />
    </>
  );
}
