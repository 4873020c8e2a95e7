import { randomUUID } from 'node:crypto';
import pLimit from 'p-limit';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { nameOf } from '@/lib/model/keys';
import { ZipNames } from '@/lib/model/objects/zip-names';
import { Problem } from '@/lib/model/problem';
import type { Selection } from '@/lib/model/selection';
import { dayMs } from '@/lib/model/time';
import type { Bucket } from '../connection/connection';
import { storageClock } from '../connection/storage-clock';
import { whyArchived } from '../object/archive-restore';
import { type CurrentObject, selectedObjects } from '../read/current-objects';
import { PossiblyHiddenFolders } from '../read/listings/hidden-listings';
import { withFolderMarkers } from './zip-folders';

export type ZipEntry = CurrentObject & { path: string };

/** A text file that the console adds. */
export interface ZipNote {
  path: string;
  text: string;
}

/** The objects of a ZIP, where the caller knows better than the listing what belongs in it. */
interface ZipSource {
  objects: AsyncIterable<CurrentObject>;
  /** Asked after the last object. The ZIP then says so in its name, and gives the reason in a file. */
  whyIncomplete(): Promise<string | undefined>;
}

export interface ZipPlan {
  id: string;
  name: string;
  files: number;
  bytes: number;
  /** How many keys could not be paths as they are. */
  renamed: number;
  /** The first of those keys, each with its path in the ZIP. */
  renames: { from: string; to: string }[];
  /** What storage may have left out. */
  warning?: string;
}

/** A ZIP ends with an index of its entries, which its writer has to hold until then. */
const maxEntries = 200_000;
const maxListedRenames = 200;
const lifeMs = dayMs;

async function* refuseMissing(objects: ReturnType<typeof selectedObjects>): AsyncGenerator<CurrentObject> {
  for await (const object of objects) {
    if ('missing' in object)
      throw new Problem('not-found', `${JSON.stringify(object.key)} is not there any more.`);
    yield object;
  }
}

/** Fixes which version of which key a ZIP will hold. Without a selection inside `prefix`, it is all of it. */
export async function planZip(
  db: Database,
  bucket: Bucket,
  ownerId: string,
  { prefix, keys, folders, except, at }: Partial<Selection> & { prefix: string; at?: string },
  mayRead: (key: string) => void,
  source?: ZipSource,
): Promise<ZipPlan> {
  const onlyFolder = !keys && folders?.length === 1 ? folders[0] : undefined;
  const plan: ZipPlan = {
    id: randomUUID(),
    name: `${nameOf(onlyFolder ?? prefix) || bucket.name}.zip`,
    files: 0,
    bytes: 0,
    renamed: 0,
    renames: [],
  };
  const place = { connection: bucket.connection.id, bucket: bucket.name, prefix };
  await db
    .insertInto('archives')
    .values({
      id: plan.id,
      owner_id: ownerId,
      name: plan.name,
      created_at: new Date().toISOString(),
      ...place,
    })
    .execute();

  const names = new ZipNames();
  const rows: Schema['archive_entries'][] = [];
  const unchecked: CurrentObject[] = [];
  const save = async (): Promise<void> => {
    const objects = unchecked.splice(0);
    const reasons = await pLimit(32).map(objects, (object) => whyArchived(bucket, object));
    const archived = objects[reasons.findIndex(Boolean)]?.key.slice(prefix.length);
    if (archived !== undefined)
      throw new Problem('conflict', `${JSON.stringify(archived)} is archived, and cannot go into a ZIP.`);
    if (rows.length > 0) await db.insertInto('archive_entries').values(rows.splice(0)).execute();
  };
  let number = 0;
  const [hiddenFolders, named] = [new PossiblyHiddenFolders(bucket), new Set(keys)];
  try {
    const selection = { keys: keys ?? [], folders: folders ?? (keys ? [] : [prefix]), except };
    const time = at ? Date.parse((await storageClock(bucket)).toStorage(at)) : undefined;
    const objects = source?.objects ?? refuseMissing(selectedObjects(bucket, selection, time));
    const marked = new Set([prefix]);
    for await (const { object, marks, besideFolder } of withFolderMarkers(objects, folders)) {
      const inner = (marks ?? object.key).slice(prefix.length);
      const isFile = marks === undefined;
      if (!isFile && marked.size === marked.add(marks).size) continue;
      if (besideFolder) names.pathOf(`${inner}/`);
      mayRead(object.key);
      if (isFile && !named.has(object.key)) hiddenFolders.note(object.key);
      unchecked.push(object);
      if (++number > maxEntries)
        throw new Problem(
          'too-large',
          'A ZIP holds at most 200,000 objects. Download its folders one by one.',
        );
      const entry: ZipEntry = { ...object, path: names.pathOf(inner, isFile) };
      rows.push({ archive_id: plan.id, number, entry: JSON.stringify(entry) });
      plan.files += Number(isFile);
      plan.bytes += object.size;
      const from = object.key.slice(prefix.length);
      if (entry.path !== from && ++plan.renamed <= maxListedRenames)
        plan.renames.push({ from, to: entry.path });
      if (rows.length === 1000) await save();
    }
    const incomplete = await source?.whyIncomplete();
    if (number === 0) throw new Problem('not-found', incomplete ?? 'There is nothing here to download.');
    if (incomplete) {
      const note: ZipNote = { path: names.pathOf('INCOMPLETE.txt'), text: `${incomplete}\n` };
      rows.push({ archive_id: plan.id, number: number + 1, entry: JSON.stringify(note) });
      plan.name = plan.name.replace(/\.zip$/, ' (incomplete).zip');
    }
    await save();
    return { ...plan, warning: hiddenFolders.warning };
  } catch (error) {
    await deleteZipPlan(db, plan.id);
    throw error;
  }
}

export async function deleteZipPlan(db: Database, id: string): Promise<void> {
  await db.deleteFrom('archives').where('id', '=', id).execute();
}

export async function deleteOldZipPlans(db: Database): Promise<void> {
  await db
    .deleteFrom('archives')
    .where('created_at', '<', new Date(Date.now() - lifeMs).toISOString())
    .execute();
}

export async function readZipPlan(db: Database, id: string): Promise<Schema['archives']> {
  const archive = await db.selectFrom('archives').selectAll().where('id', '=', id).executeTakeFirst();
  if (!archive || Date.parse(archive.created_at) < Date.now() - lifeMs) {
    throw new Problem('not-found', 'There is no such ZIP, or it is more than a day old. Ask for it again.');
  }
  return archive;
}

export async function* zipEntries(db: Database, id: string): AsyncGenerator<ZipEntry | ZipNote> {
  for (let after = 0; ;) {
    const rows = await db
      .selectFrom('archive_entries')
      .selectAll()
      .where('archive_id', '=', id)
      .where('number', '>', after)
      .orderBy('number')
      .limit(1000)
      .execute();
    if (rows.length === 0) {
      // A plan that was deleted during the download must not be mistaken for one that was read to its end.
      if (!(await db.selectFrom('archives').select('id').where('id', '=', id).executeTakeFirst()))
        throw new Problem('gone', 'The ZIP took more than a day.');
      return;
    }
    for (const { entry, number } of rows) {
      after = number;
      yield JSON.parse(entry) as ZipEntry | ZipNote;
    }
  }
}
