const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

/** Rules that let each of these folders import only those listed after it. */
const inOrder = (parent, folders) =>
  folders
    .slice(1)
    .map((folder, index) =>
      forbid(
        `imports-of-${(parent + folder).slice(0, -1).replaceAll('/', '-')}`,
        { path: `^${parent}${folder}` },
        { path: folders.slice(0, index + 1).map((earlier) => `^${parent}${earlier}`) },
      ),
    );

export { forbid, inOrder };
