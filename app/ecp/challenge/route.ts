import { publicRoute, requireDeliberateRequest } from "@/lib/server/http/route";
import { issueChallenge } from "@/lib/server/sign-in/challenges";
import { sweepSometimes } from "@/lib/server/storage/cleanup";

export const GET = publicRoute(async (request, context) => {
  requireDeliberateRequest(request);
  const challenge = await issueChallenge(context);
  sweepSometimes(context.now);
  return Response.json(challenge);
});
