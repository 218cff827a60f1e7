import { PrismaAdapter } from "@auth/prisma-adapter";
import { compare } from "bcryptjs";
import { ECPAuthError } from "ecp-factor/server";
import NextAuth, { CredentialsSignin } from "next-auth";
import { decode, type JWT } from "next-auth/jwt";
import Credentials from "next-auth/providers/credentials";
import { factor } from "./lib/factor";
import { prisma } from "./lib/prisma";
import { dropTicket, giveTicket, readTicket } from "./lib/ticket";

declare module "next-auth" {
  interface User {
    keyFingerprint?: string;
  }
}

function refuse(error: unknown): never {
  throw error instanceof ECPAuthError ? new CredentialsSignin() : error;
}

async function counts(token: JWT): Promise<boolean> {
  return token.keyFingerprint === (await factor.findKey(token.sub!))?.fingerprint;
}

export const { handlers, auth, signIn, signOut } = NextAuth({
  adapter: PrismaAdapter(prisma),
  session: { strategy: "jwt" },
  pages: { signIn: "/login" },
  providers: [
    { id: "sso", name: "Single sign-on", type: "oidc" },
    Credentials({
      id: "password",
      async authorize(credentials) {
        const user = await prisma.user.findUnique({ where: { email: String(credentials.email) } });
        if (!user?.passwordHash) return null;
        const key = await factor.findKey(user.id);
        if (key) await factor.verify(user.id, credentials).catch(refuse);
        if (!(await compare(String(credentials.password), user.passwordHash))) return null;
        return { ...user, keyFingerprint: key?.fingerprint };
      },
    }),
    Credentials({
      id: "key",
      async authorize(credentials) {
        const id = await readTicket();
        const user = id && (await prisma.user.findUnique({ where: { id } }));
        if (!user) return null;
        const key = await factor.verify(user.id, credentials).catch(refuse);
        await dropTicket();
        return { ...user, keyFingerprint: key.fingerprint };
      },
    }),
  ],
  jwt: {
    async decode(params) {
      const token = await decode(params);
      return token?.sub && !(await counts(token)) ? {} : token;
    },
  },
  callbacks: {
    async jwt({ token, user, account, trigger, session }) {
      if (!token.sub) return null;
      if (user) token.keyFingerprint = user.keyFingerprint;
      if (account && !(await counts(token))) {
        if (account.type !== "credentials") await giveTicket(token.sub);
        return null;
      }
      if (trigger === "update") token.name = String(session?.name);
      return token;
    },
    session: ({ session, token }) => ({ ...session, user: { ...session.user, id: token.sub } }),
  },
});
