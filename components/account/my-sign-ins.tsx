import { useQuery } from '@tanstack/react-query';
import { Monitor } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAccessChange } from '@/components/grants/use-access-change';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/layout/facts';
import { Item, Items } from '@/components/ui/layout/items';
import { Loaded } from '@/components/ui/loaded';
import { Time } from '@/components/ui/time';
import { api } from '@/lib/client/api';
import type { SignIn } from '@/lib/model/schemas/team';
import { signInsQuery } from './queries';

// The first match wins, since most browsers also name the ones that they descend from.
const browsers = {
  Edge: /Edg\w*\//,
  Opera: /OPR\//,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const systems = {
  iOS: /iPhone|iPad/,
  Android: /Android/,
  Windows: /Windows/,
  macOS: /Mac OS/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

/** A label such as "Firefox on Linux". For an unknown browser, the start of its user agent. */
function deviceLabel(userAgent = ''): string {
  const [browser, system] = [browsers, systems].map(
    (names) => Object.entries(names).find(([, pattern]) => pattern.test(userAgent))?.[0],
  );
  if (!browser) return userAgent.slice(0, 60) || 'Unknown device';
  return system ? `${browser} on ${system}` : browser;
}

function SignInItem({
  signIn: { id, current, address, userAgent, createdAt },
}: {
  signIn: SignIn;
}): ReactNode {
  const end = useAccessChange(() => api('DELETE /me/sign-ins/{id}', { params: { id } }), {
    done: `Signed out ${deviceLabel(userAgent)}`,
    failure: 'toast',
  });
  return (
    <Item
      icon={Monitor}
      title={
        <>
          {deviceLabel(userAgent)} {current && <Badge tone="accent">This device</Badge>}
        </>
      }
      note={
        <>
          Signed in <Time value={createdAt} />
          {address && ` from ${address}`}
        </>
      }
    >
      <Button
        small
        blockedBy={current ? 'To sign out on this device, use the account menu.' : undefined}
        pending={end.isPending}
        onClick={() => end.mutate()}
      >
        Sign out
      </Button>
    </Item>
  );
}

export function MySignIns(): ReactNode {
  return (
    <Section title="Where you are signed in">
      <Loaded query={useQuery(signInsQuery)}>
        {(signIns) => (
          <Items label="Your sign-ins">
            {signIns.toReversed().map((signIn) => (
              <SignInItem key={signIn.id} signIn={signIn} />
            ))}
          </Items>
        )}
      </Loaded>
    </Section>
  );
}
