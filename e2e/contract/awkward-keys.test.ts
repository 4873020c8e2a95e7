import { parse } from 'content-disposition';
import { beforeAll, expect, test } from 'vitest';
import { absent, md5, revision, whatever } from '../support/api-client';
import { onEachBackEnd } from '../support/contract';
import { awkwardKeysFor, refusedKeysFor } from '../support/kept-keys';
import { publicRead } from '../support/test-bucket';

onEachBackEnd((stage) => {
  const keys = awkwardKeysFor(stage.backEnd);
  let bucket;
  const bystanders = ['up', 'dots/here', 'a b', 'leading-slash', 'double/slash'];
  // The key that ends in a slash has bytes too, so it is listed as an object.
  const textOf = (key) => `the object ${JSON.stringify(key)}`;

  beforeAll(async () => {
    bucket = await stage.makeBucket();
    for (const key of bystanders) await bucket.put(key, textOf(key));
    for (const key of keys) {
      const json = { key, size: Buffer.byteLength(textOf(key)) };
      const { id } = (await stage.api.post(`${bucket.path}/uploads`, { json, headers: absent })).body;
      const { parts } = (
        await stage.api.post(`/uploads/${id}/parts`, {
          json: { parts: [{ number: 1, md5: md5(textOf(key)) }] },
        })
      ).body;
      await fetch(parts[0].url, { method: 'PUT', headers: parts[0].headers, body: textOf(key) });
      await stage.api.post(`/uploads/${id}/complete`);
    }
  });

  test.each([false, true])(
    'walking the folders one entry at a time finds every key once (deleted: %s)',
    async (deleted) => {
      if (deleted) stage.needs('versioning');
      const walk = async (prefix) => {
        const found = [];
        for (const { kind, key } of await stage.api.all(`${bucket.path}/objects`, {
          prefix,
          deleted,
          limit: 1,
        })) {
          found.push(...(kind === 'folder' ? await walk(key) : [key]));
        }
        return found;
      };
      expect((await walk('')).sort()).toEqual([...keys, ...bystanders].sort());
    },
  );

  test.each(refusedKeysFor(stage.backEnd).map((key) => [JSON.stringify(key).slice(0, 30), key]))(
    '%s, which this server cannot keep, is refused and changes no other object',
    async (_, key) => {
      const before = await bucket.contents();
      const { body } = await stage.api.put(`${bucket.path}/content`, {
        query: { key },
        body: 'x',
        headers: whatever,
      });
      expect(body.detail).toMatch(/cannot keep|does not list the folder|does not allow/);
      await stage.api.delete(`${bucket.path}/object`, { query: { key }, headers: whatever });
      expect(await bucket.contents()).toEqual(before);
    },
  );

  test('a download keeps its name, less what could disguise it', async () => {
    const nameFor = async (key) =>
      parse(
        (await stage.api.get(`${bucket.path}/content`, { query: { key } })).headers.get(
          'content-disposition',
        ),
      ).parameters.filename;
    expect(await nameFor('中文/报告.txt')).toBe('报告.txt');
    expect(await nameFor('a%20b')).toBe('a%20b');
    expect(await nameFor('invoice\u202efdp.exe')).toBe('invoice_fdp.exe');
  });

  test.each(keys.map((key) => [JSON.stringify(key).slice(0, 30), key]))(
    '%s opens, downloads, edits, restores and deletes as itself',
    async (_, key) => {
      const { api } = stage;
      const query = { key };
      const opened = (await api.get(`${bucket.path}/object`, { query })).body;
      expect(opened.key).toBe(key);
      expect((await api.get(`${bucket.path}/content`, { query })).bytes.toString()).toBe(textOf(key));
      const link = (await api.post(`${bucket.path}/presign`, { json: { method: 'GET', key, expiresIn: 60 } }))
        .body;
      expect(await (await fetch(link.url)).text()).toBe(textOf(key));

      const edited = (
        await api.put(`${bucket.path}/content`, { query, body: 'edited', headers: revision(opened.revision) })
      ).body;
      expect(await bucket.text(key)).toBe('edited');
      if (!stage.has('versioning')) {
        const others = (await bucket.keys()).filter((other) => other !== key);
        await api.delete(`${bucket.path}/object`, { query, headers: revision(edited.revision) });
        expect(await bucket.keys()).toEqual(others);
        await bucket.put(key, textOf(key));
      }
      stage.needs('versioning');
      const json = { key, versionId: opened.versionId };
      const restored = (
        await api.post(`${bucket.path}/restore`, { json, headers: revision(edited.revision) })
      ).body;
      expect(await bucket.text(key)).toBe(textOf(key));

      const before = await bucket.keys();
      expect(
        (await api.delete(`${bucket.path}/object`, { query, headers: revision(restored.revision) })).status,
      ).toBe(204);
      expect(await bucket.keys()).toEqual(before.filter((other) => other !== key));
      const history = await api.all(`${bucket.path}/versions`, { key, limit: 2 });
      expect(history.map(({ kind }) => kind)).toEqual(['marker', 'version', 'version', 'version']);
      await api.post(`${bucket.path}/undelete`, { json: query });
      expect(await bucket.keys()).toEqual(before);
    },
  );

  test('details, an ACL and an edit lock each reach the key named, and no other', async () => {
    const { api } = stage;
    await Promise.all(
      keys.map(async (key, index) => {
        const query = { key };
        const json = { metadata: { index: String(index) } };
        await api.patch(`${bucket.path}/object`, { query, json, headers: whatever });
        await api.post(`${bucket.path}/editors`, { json: query });
        if (!stage.has('object ACLs')) return;
        const { value, revision: seen } = (await api.get(`${bucket.path}/acl`, { query })).body;
        const acl = { ...value, Grants: [...value.Grants, publicRead] };
        await api.put(`${bucket.path}/acl`, { query, json: acl, headers: revision(seen) });
      }),
    );
    await Promise.all(
      [...keys, ...bystanders].map(async (key, index) => {
        const locks = await api.all(`${bucket.path}/editors`, { key });
        expect([(await bucket.head(key)).Metadata, locks.map((lock) => lock.key)], key).toEqual(
          index < keys.length ? [{ index: String(index) }, [key]] : [{}, []],
        );
        if (stage.has('object ACLs')) expect(await bucket.isPublic(key), key).toBe(index < keys.length);
        expect(await bucket.text(key)).toBe(textOf(key));
      }),
    );
  });
});
