import { execFileSync } from "node:child_process";
import {
  appendFileSync,
  chownSync,
  cpSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { startCluster, stopCluster } from "@/scripts/database/cluster";
import { withConnection } from "@/scripts/database/connect";
import { deployWithPrisma, findEngine } from "@/scripts/database/prisma-deploy";
import { appOn } from "../../support/app-on";
import { startDatabase } from "../../support/database";
import { complaintsOf, tryApp } from "../../support/database-setups";
import { TEST_AUTH_SECRET, testEnvironment } from "../../support/environment";
import "../../support/in-process";

const server = await startDatabase();
afterAll(server.stop);
const file = (name: string) => path.join(server.folder, name);

function certify(name: string, subject: string, ...more: string[]) {
  const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes"];
  const files = ["-keyout", file(`${name}.key`), "-out", file(`${name}.crt`)];
  execFileSync("openssl", ["req", "-x509", ...key, ...files, "-subj", subject, ...more], {
    stdio: "pipe",
  });
  const { uid, gid } = statSync(server.folder);
  chownSync(file(`${name}.key`), uid, gid);
}

// A server that takes only TLS, with a certificate for 127.0.0.1 from a private authority.
certify("ca", "/CN=Private authority");
certify("other", "/CN=Another authority");
certify(
  "server",
  "/CN=Database",
  ...["-CA", file("ca.crt"), "-CAkey", file("ca.key"), "-addext", "subjectAltName=IP:127.0.0.1"],
);
appendFileSync(file("postgresql.conf"), "ssl = on\n");
writeFileSync(file("pg_hba.conf"), "hostssl all all 127.0.0.1/32 scram-sha-256\n");
stopCluster(server.folder);
startCluster(server.folder, server.port);

const trusting = (name: string) => `?sslmode=verify-full&sslrootcert=${file(name)}`;

test("with sslrootcert, the app and doctor work", async () => {
  await tryApp(server.url + trusting("ca.crt"));

  expect(await complaintsOf(server.url + trusting("ca.crt"))).toBe("");
});

test.each([
  ["no TLS", "", "add sslmode=verify-full"],
  ["sslmode=require", "?sslmode=require", "add sslrootcert=FILE"],
  ["another authority", trusting("other.crt"), "add sslrootcert=FILE"],
  ["another name", `${trusting("ca.crt")}&host=localhost`, "for another host name"],
  ["a missing file", trusting("absent.crt"), "cannot be read"],
])("with %s, doctor and the server's log give the remedy", async (_, query, remedy) => {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const { database } = await appOn(server.url + query);

  await expect(database().user.count()).rejects.toThrow();

  expect(printed.mock.calls.join()).toContain(remedy);
  expect(printed.mock.calls.join()).not.toContain(new URL(server.url).password);
  expect(await complaintsOf(server.url + query)).toContain(remedy);
});

test("Prisma's engine is not let past a certificate that it cannot verify", async ({ skip }) => {
  skip(!findEngine(), "Prisma's schema engine has not been downloaded.");

  const complaint = await withConnection(server.url + trusting("ca.crt"), deployWithPrisma);

  expect(complaint).toContain("certificate verify failed");
});

test("with DATABASE_CA, the authority comes from the setting, and the name still counts", async () => {
  const pem = (name: string) => readFileSync(file(name), "utf8");
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("DATABASE_CA", pem("ca.crt").replaceAll("\n", "\\n"));
  await tryApp(`${server.url}?sslmode=require&sslrootcert=absent.crt`);
  expect(await complaintsOf(server.url)).toBe("");
  expect(await complaintsOf(`${server.url}?host=localhost`)).toContain("for another host name");
  expect(await complaintsOf(`${server.url}?host=localhost&sslmode=verify-ca`)).toBe("");
  vi.stubEnv("DATABASE_CA", pem("other.crt"));
  expect(await complaintsOf(server.url)).toContain("not trusted here");
});

test("DATABASE_CA also holds with sslnegotiation=direct, and beside a client certificate", async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const ca = readFileSync(file("ca.crt"), "utf8");
  const url = `${server.url}?sslnegotiation=direct&sslcert=${file("other.crt")}&sslkey=${file("other.key")}`;
  vi.stubEnv("DATABASE_CA", ca);
  await tryApp(url);
  // Only a direct handshake names its protocol.
  const protocol = await withConnection(
    url,
    async ({ connection }) => Object(connection.stream).alpnProtocol,
  );
  expect(protocol).toBe("postgresql");
  vi.stubEnv("DATABASE_CA", readFileSync(file("other.crt"), "utf8"));
  expect(await complaintsOf(url)).toContain("not trusted here");
});

test("the proxy works from its traced files alone, as on Vercel", async () => {
  const user = await (await appOn(server.url + trusting("ca.crt"))).createUser();
  const folder = mkdtempSync(path.join(tmpdir(), "ecp-traced-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { files } = JSON.parse(readFileSync(".next/server/middleware.js.nft.json", "utf8"));
  for (const name of [...files, "middleware.js"].map((it) => path.join(".next/server", it))) {
    cpSync(name, path.join(folder, name), { recursive: true, verbatimSymlinks: true });
  }
  const script = `
    require("next/dist/server/node-environment");
    const ask = async (cookie) => {
      const request = { url: "http://localhost/dashboard", method: "GET", headers: { host: "localhost", cookie } };
      const { response } = await (await require("./.next/server/middleware.js")).default({ request, page: "middleware" });
      return response.status + " " + response.headers.get("content-security-policy").includes("nonce-");
    };
    (async () => { console.log(await ask(process.argv[1])); process.exit(); })();`;
  const env = testEnvironment({
    VERCEL: "1",
    DATABASE_URL: server.url,
    DATABASE_CA: readFileSync(file("ca.crt"), "utf8"),
    AUTH_SECRET: TEST_AUTH_SECRET,
  });

  const output = execFileSync(
    process.execPath,
    ["-e", script, `authjs.session-token=${user.token}`],
    { cwd: folder, env, encoding: "utf8" },
  );

  expect(output).toMatch(/^200 true$/m);
});
