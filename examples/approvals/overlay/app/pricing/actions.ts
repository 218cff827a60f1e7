"use server";

export async function quoteAction(seats: number): Promise<string> {
  return `That is ${seats * 5} a month.`;
}
