import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';

// The secret has characters that HTTP Basic must carry form-encoded.
const client = { client_id: 'strata', client_secret: 'a secret: for+tests/only%20=' };
const hour = 3600;
const loginPage =
  '<!doctype html><title>Provider</title><form method="post"><label>Login <input name="login"></label><button>Log in</button><button name="deny" value="yes">Deny</button></form>';

/** A real OIDC provider that demands PKCE. It answers 503 until `serve` names the console that may use it. */
export async function startIdentityProvider() {
  /** The claims of each login, which a test may change between sign-ins. */
  const people: Record<string, object> = {};
  let handle;
  const server = createServer((request, response) =>
    handle ? handle(request, response) : response.writeHead(503).end(),
  );
  // Another site than the console's 127.0.0.1, so that the browser holds cookies back as it would in earnest.
  await once(server.listen(0, 'localhost'), 'listening');
  const issuer = `http://localhost:${server.address().port}`;

  function serve(consoleUrl: string) {
    const provider = new Provider(issuer, {
      clients: [{ ...client, redirect_uris: [`${consoleUrl}/api/v1/sign-in/sso/callback`] }],
      pkce: { required: () => true },
      jwks: {
        keys: [generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' })],
      },
      cookies: { keys: ['for tests only'] },
      claims: {
        email: ['email', 'email_verified'],
        profile: ['name', 'groups', 'hasgroups', 'preferred_username'],
      },
      ttl: { AccessToken: hour, Grant: hour, IdToken: hour, Interaction: hour, Session: hour },
      // Its own pages load fonts from the internet.
      features: { devInteractions: { enabled: false } },
      renderError: (context, { error }) => void (context.body = error),
      findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...people[sub] }) }),
    });
    const protocol = provider.callback();
    handle = async (request, response) => {
      if (!request.url.startsWith('/interaction/')) return protocol(request, response);
      if (request.method === 'GET') return response.setHeader('content-type', 'text/html').end(loginPage);
      const form = new URLSearchParams(await text(request));
      if (form.has('deny'))
        return provider.interactionFinished(request, response, { error: 'access_denied' });
      const accountId = form.get('login');
      const grant = new provider.Grant({ accountId, clientId: client.client_id });
      grant.addOIDCScope('openid email profile');
      return provider.interactionFinished(request, response, {
        login: { accountId },
        consent: { grantId: await grant.save() },
      });
    };
  }

  return {
    people,
    serve,
    env: {
      STRATA_OIDC_ISSUER: issuer,
      STRATA_OIDC_CLIENT_ID: client.client_id,
      STRATA_OIDC_CLIENT_SECRET: client.client_secret,
      STRATA_OIDC_LABEL: 'Example ID',
      STRATA_OIDC_ADMIN_GROUP: 'strata-admins',
    },
    stop: () => server.close().closeAllConnections(),
  };
}
