import "server-only";
import { z } from "zod";

const PAGE_SIZE = 20;

const pageNumber = z.coerce.number().int().min(1).max(1_000_000).catch(1);

export interface Page<Item> {
  items: Item[];
  number: number;
  hasMore: boolean;
}

/** `asked` comes from the address bar. Whatever is not a page number means the first page. */
export async function findPage<Item>(
  asked: unknown,
  find: (range: { skip: number; take: number }) => Promise<Item[]>,
): Promise<Page<Item>> {
  const number = pageNumber.parse(asked);
  const items = await find({ skip: (number - 1) * PAGE_SIZE, take: PAGE_SIZE + 1 });
  return { items: items.slice(0, PAGE_SIZE), number, hasMore: items.length > PAGE_SIZE };
}
