import { auth } from "../lib/auth";

console.log(await auth.api.ecpReset({ body: { userId: process.argv[2] ?? "" } }));
