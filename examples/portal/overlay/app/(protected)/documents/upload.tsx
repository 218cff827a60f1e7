"use client";

import { TextField } from "@/components/ui/field";
import { FileField } from "@/components/ui/file-field";
import { Form } from "@/components/ui/form";
import { unwrap } from "@/lib/browser/server";
import { uploadAction } from "./actions";

export function Upload() {
  return (
    <Form onSubmit={(form) => unwrap(uploadAction(form))} submitLabel="Upload">
      <TextField label="Title" name="title" />
      <FileField required label="PDF" name="pdf" />
    </Form>
  );
}
