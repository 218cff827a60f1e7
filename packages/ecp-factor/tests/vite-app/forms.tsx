import { EnrolKey, KeyFields } from "ecp-factor/react";
import { useState } from "react";

const words = location.search === "?ukrainian" ? (await import("ecp-factor/uk")).UKRAINIAN : {};

export default function Forms() {
  const [sent, setSent] = useState("");
  const query = new URLSearchParams(location.search);

  function onSubmit(event: React.SubmitEvent<HTMLFormElement>) {
    if (query.has("native")) return;
    event.preventDefault();
    setSent(JSON.stringify(Object.fromEntries(new FormData(event.currentTarget))));
  }

  return (
    <form onSubmit={onSubmit} action="/sent" method="post">
      {query.has("enrol") ? (
        <EnrolKey username="ann" days={30} />
      ) : (
        <>
          <label>
            Remark <input name="remark" />
          </label>
          <KeyFields words={words} challengeUrl={query.get("challengeUrl") ?? undefined} />
          <button name="choice" value="in">
            Sign in
          </button>
        </>
      )}
      {sent && <pre>{sent}</pre>}
    </form>
  );
}
