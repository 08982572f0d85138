/** Every task that a desk remembers. */
export async function decisions(client, desk) {
  const all = [];
  let pageToken = "";
  do {
    const page = await client.ListDecisions({ desk, pageSize: 500, pageToken });
    all.push(...page.decisions);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return all;
}

/** All that a client can read of a desk, but for its name, which an import may change, and its etag with it. */
export async function contents(client, desk) {
  const snapshot = await client.Snapshot({ desk });
  delete snapshot.desk.name;
  delete snapshot.desk.etag;
  return { snapshot, decisions: await decisions(client, desk) };
}
