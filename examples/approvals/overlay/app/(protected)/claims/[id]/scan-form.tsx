"use client";

import Image from "next/image";
import { useState } from "react";
import { toast, Toaster } from "sonner";
import { FileField } from "@/components/ui/file-field";
import { Form } from "@/components/ui/form";
import { unwrap } from "@/lib/browser/server";
import { attachScanAction } from "../actions";

export function ScanForm({ id }: { id: string }) {
  const [preview, setPreview] = useState<string>();
  async function attach(form: FormData) {
    toast(`Stored ${await unwrap(attachScanAction(form))} bytes.`);
    setPreview(URL.createObjectURL(form.get("scan") as File));
  }
  return (
    <Form onSubmit={attach} submitLabel="Attach">
      <input type="hidden" name="id" value={id} />
      <FileField label="Scan" name="scan" />
      {preview && <Image src={preview} width={8} height={8} alt="Preview" />}
      <Toaster />
    </Form>
  );
}
