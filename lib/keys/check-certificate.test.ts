import { expect, test } from "vitest";
import { checkCertificate, checkValidity } from "./check-certificate";
import { sample, WINDOW } from "./fixtures/samples";
import { type Certificate, readCertificate } from "./read-certificate";

const certificate = await readCertificate((await sample()).certificatePem);

function check(changes: Partial<Certificate>, now = WINDOW.notBefore, username = "ann"): unknown {
  try {
    return checkCertificate({ ...certificate, ...changes }, { username, now });
  } catch (error) {
    return error;
  }
}

const refusal = (code: string, words: string): object => ({
  code,
  message: expect.stringContaining(words),
});

test("the window includes both its ends, and nothing beyond", () => {
  expect(check({}, WINDOW.notBefore)).toBeUndefined();
  expect(check({}, WINDOW.notAfter)).toBeUndefined();
  expect(check({}, new Date(Number(WINDOW.notBefore) - 1))).toMatchObject(
    refusal("certificate_not_yet_valid", "not yet valid: it starts on 2030-01-01"),
  );
  expect(check({}, new Date(Number(WINDOW.notAfter) + 999))).toEqual(check({}, WINDOW.notAfter));
  expect(check({}, new Date(Number(WINDOW.notAfter) + 1000))).toMatchObject(
    refusal("certificate_expired", "expired on 2031-01-01"),
  );
});

test.each([new Date(NaN), NaN, undefined, null, "soon"])("%s is no time, in any place", (value) => {
  const time = value as Date;
  for (const attempt of [
    () => checkValidity({ ...WINDOW, notBefore: time }, WINDOW.notAfter),
    () => checkValidity({ ...WINDOW, notAfter: time }, WINDOW.notAfter),
    () => checkValidity(WINDOW, time),
  ]) {
    expect(attempt).toThrow(expect.objectContaining({ code: "certificate_expired" }));
  }
});

test("the name is compared after folding", () => {
  expect(check({ commonName: "STRASSE" }, undefined, "Straße")).toBeUndefined();
});

test.each([
  [{ commonName: null }, "(CN) is missing"],
  [{ commonName: "bob" }, '(CN) is "bob"'],
  [{ commonName: "bob", otherNames: ["b@x.test\x1b"] }, 'names "b@x.test\ufffd"'],
  [{ allowsSigning: false }, "key usage"],
])("%j is refused", (changes, words) => {
  expect(check(changes)).toMatchObject(refusal("invalid_certificate", words));
});
