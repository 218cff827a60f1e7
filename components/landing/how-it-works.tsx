import type { ReactNode } from "react";
import { Badge } from "../ui/badge";
import { Card } from "../ui/card";
import { Facts } from "../ui/facts";

const STEPS = [
  {
    where: "Your browser",
    title: "Opens your key",
    text: "Your passphrase decrypts the key file on your own device. Neither of them is sent.",
  },
  {
    where: "Your browser",
    title: "Signs a challenge",
    text: "The server gives a random number that works once. Your key signs it, and is dropped.",
  },
  {
    where: "The server",
    title: "Checks both",
    text: "First the signature, against your certificate, and only then your password.",
  },
];

export function HowItWorks(): ReactNode {
  return (
    <>
      <section className="flex flex-col gap-5">
        <h2 className="text-xl font-semibold">How a sign-in works</h2>
        <ol className="grid gap-4 md:grid-cols-3">
          {STEPS.map(({ where, title, text }, index) => (
            <li key={title} className="rounded-2xl border border-line bg-surface p-6 shadow-xs">
              <div className="flex items-center justify-between">
                <span aria-hidden className="font-mono text-2xl font-semibold text-accent">
                  {index + 1}
                </span>
                <Badge tone="accent">{where}</Badge>
              </div>
              <h3 className="mt-4 font-semibold">{title}</h3>
              <p className="mt-1 text-sm text-muted">{text}</p>
            </li>
          ))}
        </ol>
      </section>
      <div className="grid gap-4 md:grid-cols-2">
        <Card title="Who keeps what">
          <Facts
            facts={{
              You: "An encrypted key file, its passphrase, your password and ten recovery codes",
              "The server": "Your public certificate, and hashes of the password and the codes",
            }}
          />
        </Card>
        <Card title="Check the address first">
          <p className="text-sm text-muted">
            A stolen password or a stolen key file is not enough to sign in. But a look-alike site
            can ask you for both, so choose your key file only on a site whose address you know, or
            use a passkey.
          </p>
        </Card>
      </div>
    </>
  );
}
