import { useQuery } from '@tanstack/react-query';
import { KeyRound, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMe } from '@/components/context/current-user';
import { grantLabel } from '@/components/grants/labels';
import { useAccessChange } from '@/components/grants/use-access-change';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Toolbar } from '@/components/ui/layout/toolbar';
import { Confirm } from '@/components/ui/overlay/confirm';
import { textColumn, timeColumn } from '@/components/ui/table/columns';
import { singlePage } from '@/components/ui/table/paging';
import { type Column, Table } from '@/components/ui/table/table';
import { exactTime, Time } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { api } from '@/lib/client/api';
import type { Token } from '@/lib/model/schemas/team';
import { NewTokenDialog } from './new-token-dialog';
import { tokensQuery } from './queries';

const scopeOf = ({ grants }: Token): string => grants.map(grantLabel).join(', ');

function RevokeDialog({ token, onClose }: { token: Token; onClose: () => void }): ReactNode {
  const { id, name, owner, lastUsedAt } = token;
  const revoke = useAccessChange(() => api('DELETE /tokens/{id}', { params: { id } }), {
    done: `Revoked ${name}`,
  });
  return (
    <Confirm
      title={`Revoke ${name}?`}
      description={`Anything that uses this token loses access immediately. This cannot be undone. The token belongs to ${owner}, and was ${lastUsedAt ? `last used on ${exactTime(lastUsedAt)}` : 'never used'}. Scope: ${scopeOf(token)}.`}
      mutation={revoke}
      action="Revoke token"
      onClose={onClose}
    />
  );
}

export function TokensTab({ whose }: { whose: 'mine' | 'all' }): ReactNode {
  const { access } = useMe();
  const now = useNow();
  const tokens = useQuery(tokensQuery(whose));
  const [creating, setCreating] = useState(false);
  const [revoking, setRevoking] = useState<Token>();
  const nothingToGive =
    access.admin || access.grants.length > 0
      ? undefined
      : 'You need access to storage before you can create a token.';
  const owner: Column<Token> = textColumn('Owner', 'w-56 @max-xl:hidden', (token) => token.owner);
  const columns: Column<Token>[] = [
    {
      header: 'Token',
      className: 'min-w-0 flex-1 gap-2.5',
      cell: (token) => (
        <>
          <KeyRound className="text-muted" />
          <span className="min-w-0">
            <bdi className="block truncate text-[13px] leading-4 font-medium">{token.name}</bdi>
            <span title={scopeOf(token)} className="block truncate text-xs text-muted">
              {scopeOf(token)}
            </span>
          </span>
        </>
      ),
    },
    ...(whose === 'all' ? [owner] : []),
    timeColumn('Last used', 'w-24 @max-3xl:hidden', ({ lastUsedAt }) => lastUsedAt, 'Never'),
    {
      header: 'Expires',
      className: 'w-22 text-muted',
      cell: ({ expiresAt }) =>
        new Date(expiresAt) <= now ? (
          <Badge tone="notice">Expired</Badge>
        ) : (
          <span className="text-[13px]">
            <Time value={expiresAt} />
          </span>
        ),
    },
    {
      header: 'Actions',
      hideHeader: true,
      className: 'w-16 justify-end',
      cell: (token) => (
        <Button small onClick={() => setRevoking(token)}>
          Revoke
        </Button>
      ),
    },
  ];
  return (
    <>
      <Toolbar>
        <p className="min-w-0 flex-1 text-[13px] text-muted">
          A token lets a script use the API. It never has more access than its owner.
        </p>
        <Button small icon={Plus} blockedBy={nothingToGive} onClick={() => setCreating(true)}>
          New token
        </Button>
      </Toolbar>
      <Table
        label="Tokens"
        columns={columns}
        paging={singlePage(tokens)}
        rows={(tokens.data ?? []).toSorted((a, b) => b.createdAt.localeCompare(a.createdAt))}
        rowKey={({ id }) => id}
        rowHeight={48}
        empty={
          <EmptyState icon={KeyRound} text={whose === 'all' ? 'Nobody has a token.' : 'You have no tokens.'}>
            <Button blockedBy={nothingToGive} onClick={() => setCreating(true)}>
              Create a token
            </Button>
          </EmptyState>
        }
      />

      {creating && <NewTokenDialog onClose={() => setCreating(false)} />}
      {revoking && <RevokeDialog token={revoking} onClose={() => setRevoking(undefined)} />}
    </>
  );
}
