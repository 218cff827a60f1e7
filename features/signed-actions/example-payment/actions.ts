"use server";

import { getTranslations } from "next-intl/server";
import { z } from "zod";
import { phrase } from "@/lib/protocol/phrase";
import { text, rule } from "@/lib/protocol/schemas";
import { signedAction } from "../server/signed-action";

/** An example to copy. It moves no money: your own work goes in `run`. */
export const approvePaymentAction = signedAction({
  name: "Approve an example payment",
  details: z.object({
    payee: text(100),
    amount: z.string().regex(/^(?=.*[1-9])\d{1,9}(\.\d\d?)?$/, rule(phrase("signing.amountRule"))),
  }),
  run: async (details) => (await getTranslations())("signing.approved", details),
});
