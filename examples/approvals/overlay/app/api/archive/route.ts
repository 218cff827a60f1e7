import { protectedRoute } from "@/lib/server/guards";

/** Sends the user on to a file store, as a signed download link does. */
export const POST = protectedRoute(async (_request, { user }) =>
  Response.redirect(`${process.env.FILE_STORE_URL}/${user.username}.zip`, 303),
);
