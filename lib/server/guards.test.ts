import { notFound, redirect } from "next/navigation";
import { NextRequest } from "next/server";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { auth } from "@/auth";
import { AppError } from "@/lib/protocol/errors";
import { at, createUser, outcome } from "@/test/support/in-process";
import { actAs } from "@/test/support/in-request";
import { finishBackgroundWork } from "./background";
import { database } from "./database";
import { protectedAction, protectedRoute, requireSession } from "./guards";
import { addRole, removeRole } from "./roles";

const onRequestError = vi.hoisted(() => vi.fn());
vi.mock("@/instrumentation", () => ({ onRequestError }));
vi.mock("next/headers", () => import("@/test/support/in-request"));
vi.stubEnv("__NEXT_EXPERIMENTAL_AUTH_INTERRUPTS", "true");

let user: Awaited<ReturnType<typeof createUser>>;
beforeEach(async () => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  actAs((user = await createUser()));
});

const get = (handler: () => Promise<Response>, options = {}, path = "/api/notes") =>
  protectedRoute(handler, options)(
    new NextRequest(`http://example.com${path}`, {
      headers: { host: "example.com", cookie: "a=b" },
    }),
    {},
  );
const ok = async () => new Response();
const echo = <Schema extends z.ZodType>(schema: Schema) =>
  protectedAction(schema, async (it) => it);

function formOf(...fields: [string, string | File][]) {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  return form;
}

/** How a page, a route and an action answer. */
async function verdicts(options: { role?: string }) {
  const result = await protectedAction(z.void(), async () => {}, options)(undefined);
  return [
    await requireSession(options).then(
      () => "ok",
      ({ digest }) => digest,
    ),
    (await get(ok, options)).status,
    result.ok || result.code,
  ];
}
const SERVED = ["ok", 200, true];
const FORBIDDEN = [expect.stringMatching(/;403$/), 403, "forbidden"];

test("each guard refuses a stranger", async () => {
  expect(await verdicts({})).toEqual(SERVED);
  actAs(null);
  expect(await verdicts({})).toEqual([expect.stringContaining("/login"), 401, "signed_out"]);
  expect(await auth()).toBeNull();
});

test("each guard asks for exactly its role, and follows a change at once", async () => {
  await addRole(user.session, "admin");
  expect(await verdicts({ role: "admin" })).toEqual(SERVED);
  for (const role of ["editor", "adm", "", undefined]) {
    expect(await verdicts({ role }), role).toEqual(FORBIDDEN);
  }
  await removeRole(user.session, "admin");
  expect(await verdicts({ role: "admin" })).toEqual(FORBIDDEN);
  expect(await outcome(addRole(user.session, "Admin"))).toBe("invalid_role");
});

test("auth() has Auth.js's shape, and expires at the nearer of the two limits", async () => {
  const secondsLeft = async () => (Date.parse((await auth())!.expires) - Date.now()) / 1000;
  expect(await auth()).toEqual({
    user: { id: user.id, name: user.username },
    expires: expect.any(String),
  });
  expect(await secondsLeft()).toBeCloseTo(3600, -2);
  const data = { createdAt: at(600 - 86_400).now };
  await database().session.update({ where: { id: user.session.id }, data });
  expect(await secondsLeft()).toBeCloseTo(600, -2);
});

test("a route keeps its own Cache-Control, and otherwise is not cached", async () => {
  const cacheOf = async (response: Response) =>
    (await get(async () => response)).headers.get("cache-control");
  expect(await cacheOf(new Response("", { headers: { "cache-control": "max-age=9" } }))).toBe(
    "max-age=9",
  );
  expect(await cacheOf(new Response())).toBe("no-store");
  expect(await cacheOf(Response.redirect("https://example.com"))).toBe("no-store");
});

test.each([
  ["returns", async () => {}],
  ["redirects", async () => redirect("/dashboard")],
  ["refuses", () => Promise.reject(new AppError("over_budget", "That is too much."))],
])("renewsToken ends the cookie's copies if the handler %s", async (_how, handler) => {
  await protectedAction(z.void(), handler, { renewsToken: true })(undefined).catch(() => {});
  expect(await auth()).not.toBeNull();
  actAs(user);
  expect(await auth()).toBeNull();
});

describe("an action's input", () => {
  const action = echo(
    z.strictObject({
      title: z.string().min(3, "Too short."),
      tags: z.array(z.string()),
      file: z.file().optional(),
    }),
  );

  test("comes from a form, with or without useActionState", async () => {
    const form = formOf(
      ["$ACTION_KEY", "k"],
      ["title", "One"],
      ["tags", "a"],
      ["file", new File([], "")],
    );
    const result = await action(form);
    expect(result).toEqual({ ok: true, value: { title: "One", tags: ["a"] } });
    expect([await action(null, form), await action(result, form)]).toEqual([result, result]);
  });

  test("comes from bind, and goes whole to a schema that reads FormData", async () => {
    const form = formOf(["title", "One"]);
    const call = async (schema: z.ZodType, ...args: unknown[]) =>
      (await Reflect.apply(echo(schema), null, args)).value;
    expect(await call(z.looseObject({}), { id: 1 }, form)).toEqual({ id: 1, title: "One" });
    const joined = z.object({ title: z.array(z.string()).transform((all) => all.join()) });
    expect(await call(joined, form)).toEqual({ title: "One" });
    expect(await echo(z.object({ id: z.int() })).bind(null, { id: 1 })()).toMatchObject({
      ok: true,
    });
    expect(await call(z.string(), "id", form)).toBe("id");
    expect(await call(z.instanceof(FormData), form)).toBe(form);
    expect(await echo(z.void())(form)).toEqual({ ok: true });
  });

  test("is refused by field, and comes back without its secrets", async () => {
    expect(
      await action(
        null,
        formOf(["title", "$"], ["tags", "a"], ["tags", "b"], ["newPassword", "hunter2"]),
      ),
    ).toEqual({
      ok: false,
      code: "invalid_request",
      error: expect.stringContaining("“title”: Too short. "),
      fieldErrors: { title: ["Too short."] },
      values: { title: "$", tags: ["a", "b"] },
    });
  });
});

describe("what a handler throws", () => {
  const fail = (error: unknown) => () => Promise.reject(error);

  async function reported(work: Promise<unknown>) {
    const logged = vi
      .spyOn(console, "error")
      .mockClear()
      .mockImplementation(() => {});
    onRequestError.mockClear();
    await work;
    await finishBackgroundWork();
    expect(onRequestError).toHaveBeenCalledOnce();
    const [error, request] = onRequestError.mock.lastCall!;
    expect(request.headers).not.toHaveProperty("cookie");
    return [logged.mock.calls.join(), error.message + error.stack].map((it) =>
      it.includes("hunter2"),
    );
  }

  test("is the answer, if it is a refusal of the app's own", async () => {
    const refusal = new AppError("over_budget", "That is too much.", { status: 409 });
    const body = { code: "over_budget", error: "That is too much." };
    const response = await get(fail(refusal));
    expect([response.status, await response.json()]).toEqual([409, body]);
    expect(await protectedAction(z.void(), fail(refusal))(undefined)).toEqual({
      ok: false,
      ...body,
    });
  });

  test("goes on to Next.js, if it is notFound()", async () => {
    await expect(protectedAction(z.void(), async () => notFound())(undefined)).rejects.toThrow(
      "404",
    );
  });

  test("keeps its message in the log and for onRequestError, but not for the client", async () => {
    const crash = fail(new Error("hunter2"));
    const [route, action] = [() => get(crash), () => protectedAction(z.void(), crash)(undefined)];
    expect([await reported(route()), await reported(action())].flat()).not.toContain(false);
    expect((await (await route()).text()) + JSON.stringify(await action())).not.toContain(
      "hunter2",
    );
    await finishBackgroundWork();
  });

  test("loses its message where that could quote a secret", async () => {
    const crash = fail(new Error("hunter2"));
    for (const work of [
      () => get(() => new Response('{"a": hunter2}').json()),
      () => get(crash, {}, "/ecp/register/"),
      () => get(crash, {}, "/api/auth/callback/credentials"),
      () => protectedAction(z.void(), crash, { secret: true })(undefined),
    ]) {
      expect(await reported(work())).toEqual([false, false]);
    }
  });
});
