import { expect, test } from "vitest";
import { readExport } from "./read-export";

const fields = {
  username: "юзер",
  password: "hash",
  is_active: true,
  date_joined: "2020-01-02T03:04:05.678Z",
};
const user = { model: "auth.user", pk: 7, fields };
const certificate = (owner: unknown): object => ({
  model: "ecp_auth.ecpcertificate",
  fields: { user: owner, certificate_pem: "pem" },
});
const json = (...records: object[]): string => JSON.stringify(records);
const TEXT = json(certificate(7), { model: "auth.group" }, user);

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["PowerShell's UTF-16", Buffer.from(`\ufeff${TEXT}\r\n`, "utf16le")],
  ["big-endian UTF-16 with no mark", Buffer.from(TEXT, "utf16le").swap16()],
  ["natural keys", Buffer.from(json({ ...user, pk: undefined }, certificate(["юзер"])))],
  [
    "JSON Lines",
    Buffer.from([user, certificate(7)].map((it) => `${JSON.stringify(it)}\n`).join("")),
  ],
  ["times with no zone", Buffer.from(TEXT.replace("678Z", "678"))],
])("an export in %s is read", (_, file) => {
  const joinedAt = new Date(fields.date_joined);
  expect(readExport(file)).toEqual({
    users: [
      { username: "юзер", passwordHash: "hash", isActive: true, joinedAt, certificatePem: "pem" },
    ],
    strayCertificates: [],
  });
});

test("certificates with no user of their own are listed", () => {
  const file = Buffer.from(json(user, certificate(7), certificate(7), certificate(8)));
  expect(readExport(file).strayCertificates).toEqual(["7", "8"]);
});

test.each([
  ["neither UTF-8 nor UTF-16", Buffer.from(TEXT.replace("юзер", "é"), "latin1")],
  ["cut off", Buffer.from(TEXT.slice(0, -9))],
  ["not a list", Buffer.from("{}")],
  ['no "auth.user"', Buffer.from(json(certificate(7)))],
  ["primary key 7", Buffer.from(json(user, user))],
  [
    'Record 3 (auth.user) has a missing or malformed "fields.is_active"',
    Buffer.from(TEXT.replace("true", '"False"')),
  ],
])("a refusal says %j", (words, file) => {
  expect(() => readExport(file)).toThrow(words);
});
