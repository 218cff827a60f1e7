import { createAuthClient } from "better-auth/react";
import { ecpClient } from "ecp-factor/better-auth/client";

export const authClient = createAuthClient({ plugins: [ecpClient()] });
