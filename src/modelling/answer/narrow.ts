/**
 * Narrows members that conflict to some of which none can be left out. An interior-point certificate
 * leans on every constraint that it can, so this takes the likeliest, in doubling numbers until they
 * conflict. Then it drops what it can of them, by halves. An answer of undefined ends the search.
 */
export async function narrow(
  likeliestFirst: number[],
  conflict: (members: number[]) => Promise<boolean | undefined>,
): Promise<number[]> {
  let [kept, isOver] = [likeliestFirst, false];
  const narrowsTo = async (members: number[]): Promise<boolean> => {
    const answer = members.length > 0 && !isOver && (await conflict(members));
    isOver ||= answer === undefined;
    if (answer) kept = members;
    return answer === true;
  };
  const drop = async (group: number[]): Promise<void> => {
    const dropped = new Set(group);
    if (isOver || (await narrowsTo(kept.filter((k) => !dropped.has(k)))) || group.length === 1)
      return;
    await drop(group.slice(group.length >> 1));
    await drop(group.slice(0, group.length >> 1));
  };

  for (let count = 2; count < kept.length; count *= 2) await narrowsTo(kept.slice(0, count));
  if (kept.length > 0) await drop(kept);
  return kept;
}
