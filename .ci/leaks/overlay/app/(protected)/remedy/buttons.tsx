"use client";
import { useState } from "react";
import { remedyAction, remedyThenRedirectAction, saveAction } from "./actions";
export function Buttons() {
  const [said, say] = useState("");
  return (
    <>
      <button onClick={() => remedyAction({})}>Remedy</button>
      <button onClick={() => remedyThenRedirectAction({})}>Remedy and go</button>
      <button
        onClick={async () => {
          await saveAction("a");
          say("Saved");
        }}
      >
        Save
      </button>
      <output>{said}</output>
    </>
  );
}
