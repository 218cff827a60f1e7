"use server";

export async function quoteAction(_state: string, form: FormData): Promise<string> {
  return `That is ${Number(form.get("seats")) * 5} a month.`;
}
