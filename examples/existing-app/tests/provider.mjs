// An OpenID Connect provider on loopback. It takes any name as the subject, and no password.
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";

const { AUTH_URL, AUTH_SSO_ISSUER, AUTH_SSO_ID, AUTH_SSO_SECRET } = process.env;

const provider = new Provider(AUTH_SSO_ISSUER, {
  clients: [
    {
      client_id: AUTH_SSO_ID,
      client_secret: AUTH_SSO_SECRET,
      redirect_uris: [`${AUTH_URL}/api/auth/callback/sso`],
    },
  ],
  claims: { email: ["email"], profile: ["name"] },
  conformIdTokenClaims: false,
  features: { devInteractions: { enabled: false } },
  findAccount: (_context, sub) => ({
    accountId: sub,
    claims: () => ({ sub, name: sub, email: `${sub}@example.com` }),
  }),
});
const answer = provider.callback();

// The library's own pages load a font from another host.
async function interact(request, response) {
  if (request.method === "GET") {
    response.setHeader("Content-Type", "text/html");
    return response.end(
      '<form method="post"><label>Subject <input name="sub"></label><button>Go on</button></form>',
    );
  }
  const accountId = new URLSearchParams(await text(request)).get("sub");
  const grant = new provider.Grant({ accountId, clientId: AUTH_SSO_ID });
  grant.addOIDCScope("openid profile email");
  const result = { login: { accountId }, consent: { grantId: await grant.save() } };
  await provider.interactionFinished(request, response, result);
}

createServer((request, response) =>
  (request.url.startsWith("/interaction/") ? interact : answer)(request, response),
).listen(new URL(AUTH_SSO_ISSUER).port, "127.0.0.1");
