/** Collects items for work that is cheaper in groups. `add` waits whenever a group is full. */
export function inGroups<Thing>(
  size: number,
  work: (group: Thing[]) => Promise<void>,
): { add(thing: Thing): Promise<void>; finish(): Promise<void> } {
  const group: Thing[] = [];
  const finish = async (): Promise<void> => {
    if (group.length > 0) await work(group.splice(0));
  };
  return { add: async (thing) => (group.push(thing) >= size ? finish() : undefined), finish };
}
