import { expect, test } from "vitest";
import { isDjangoHash, verifyDjangoHash } from "./django-hash";

// Written by Django.
const HASH =
  "pbkdf2_sha256$260000$qfjF5Qdorb6AoWyQ32SAEu$6U8Vpw4n6weCwy9+whI3Hxi2EeFEoB9Ky3T7XhlkYLM=";

test("only the right password matches", async () => {
  expect(await verifyDjangoHash(HASH, "plum-orbit-lantern-41")).toBe(true);
  expect(await verifyDjangoHash(HASH, "plum-orbit-lantern-41 ")).toBe(false);
});

// Django's hashers wrote the first three. The last two have the settings of its early versions.
const ARGON2 =
  "argon2$argon2id$v=19$m=102400,t=2,p=8$Y3Z2anVaUzN2Rml4eXh2eUxCdWVCaw$tpB8FM+1m7ADJooM0H+4YE/ScQ82qZVexxzeRszJf6g";
const SCRYPT =
  "scrypt$16384$7NY2gbZKjQ4aykQ1UDXq5H$8$5$sNiKDIfwK9L11Dh7BWkTgb/8z5x9cgyGUOXPIxIhvzmZgGvJV7+20/uuH3SRA/wjD8ZQ2UaTdB5u59U1q/EW/Q==";

test.each([
  ARGON2,
  SCRYPT,
  "pbkdf2_sha1$1000000$TX2o0ItK2CCGvGC6ZXfqqU$OR/1ptYUYlrWaltYQ2SkFgFZjoI=",
  "argon2$argon2i$v=19$m=512,t=2,p=2$WnIza1E5eExtMlZi$uXnvK3HnvyBYmLpRKwHOEw",
  "argon2$argon2i$m=512,t=2,p=2$WnIza1E5eExtMlZi$79kscv49ocFsQHuxmfcZMQ",
])("%s matches its password alone", async (hash) => {
  expect(await verifyDjangoHash(hash, "crème brûlée 41")).toBe(true);
  expect(await verifyDjangoHash(hash, "creme brulee 41")).toBe(false);
});

test.each([
  "!",
  ARGON2.replace("m=102400", "m=262145"),
  ARGON2.replace("t=2", "t=21"),
  ARGON2.replace("m=102400", "m=63"),
  ARGON2.replace("m=102400", "m=NaN"),
  ARGON2.slice(0, -1),
  ARGON2.replace("argon2", ""),
  SCRYPT.replace("16384", "524288"),
  SCRYPT.replace("16384", "262144").replace("$5$", "$9$"),
  SCRYPT.replace("16384", "16383"),
  SCRYPT.replace("16384", "1"),
  SCRYPT.replace("16384", "65536").replace("$8$", "$1$"),
  HASH.replace("sha256", "sha1"),
  HASH.replace("260000", "0"),
  HASH.replace("260000", "10000001"),
  HASH.slice(0, -5),
  HASH.replace(/[^$]+$/, ""),
])("%s is no Django hash, and matches nothing", async (hash) => {
  expect(isDjangoHash(hash)).toBe(false);
  expect(await verifyDjangoHash(hash, "plum-orbit-lantern-41")).toBe(false);
});
