/** Milliseconds for which the main thread may be deaf. */
const LONGEST_STRETCH = 50;

/** The same items, with a turn of the event loop now and then, so that Ctrl-C is heard during a million of them. */
export async function* paced<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
  let due = performance.now() + LONGEST_STRETCH;
  for (const item of items) {
    yield item;
    if (performance.now() < due) continue;
    await new Promise((resolve) => setTimeout(resolve));
    due = performance.now() + LONGEST_STRETCH;
  }
}
