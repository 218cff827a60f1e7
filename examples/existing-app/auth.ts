import { PrismaAdapter } from "@auth/prisma-adapter";
import { compare } from "bcryptjs";
import { NextAuthWithKey } from "ecp-factor/authjs";
import type { NextAuthConfig } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { prisma } from "./lib/prisma";
import { store } from "./lib/store";

const config: NextAuthConfig = {
  adapter: PrismaAdapter(prisma),
  session: { strategy: process.env.SESSIONS === "database" ? "database" : "jwt" },
  pages: { signIn: "/login" },
  providers: [
    { id: "sso", name: "Single sign-on", type: "oidc" },
    Credentials({
      id: "password",
      async authorize(credentials) {
        const user = await prisma.user.findUnique({ where: { email: String(credentials.email) } });
        if (!user?.passwordHash) return null;
        return (await compare(String(credentials.password), user.passwordHash)) ? user : null;
      },
    }),
  ],
  callbacks: {
    jwt: ({ token, trigger, session }) =>
      trigger === "update" ? { ...token, name: String(session?.name) } : token,
    session: ({ session: { expires, user }, token }) => ({
      expires,
      user: { id: token?.sub ?? user.id, email: user.email, name: user.name },
    }),
  },
};

export const { handlers, auth, signIn, signOut } = NextAuthWithKey(config, { store });
